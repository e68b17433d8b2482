using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Describes the accessor that calls a method which a plain call might not reach.</summary>
internal static class ExactCallParser
{
    /// <summary>Returns null where a plain call will do.</summary>
    public static ExactCall? Parse(IMethodSymbol method)
    {
        // A plain call to an override is an error if the method that it overrides is obsolete as one.
        bool mayNotBeNamed = method.IsOverride && UsageWarnings.IsErrorIn(method.ContainingType, method);
        if (!mayNotBeNamed && !OverloadRisk.Exists(method))
        {
            return null;
        }

        IEnumerable<string> parameters = method.Parameters
            .Select(Declare)
            .Prepend(DeclareTarget(method));
        return new ExactCall(method.Name, method.ReturnType.Code(), string.Join(", ", parameters));
    }

    private static string Declare(IParameterSymbol parameter)
    {
        string modifier = parameter.RefKind == RefKind.None ? "" : "in ";
        return $"{modifier}{parameter.Type.Code()} argument{Literals.Number(parameter.Ordinal)}";
    }

    private static string DeclareTarget(IMethodSymbol method)
    {
        INamedTypeSymbol host = method.ContainingType;
        if (host.IsStatic)
        {
            // A static class cannot be the type of a parameter.
            const string Attribute = "global::System.Runtime.CompilerServices.UnsafeAccessorType";
            return $"[{Attribute}({Literals.Text(RuntimeName(host))})] object? target";
        }

        bool isByReference = host.IsValueType && !method.IsStatic;
        return isByReference ? $"in {host.Code()} target" : $"{host.Code()} target";
    }

    // Such as Shop.Outer`1+Inner[[!0]]. The accessor is nested in the type, so it has the same type parameters.
    private static string RuntimeName(INamedTypeSymbol type)
    {
        INamedTypeSymbol[] nesting = [.. type.AndContainers()];
        IEnumerable<string> inner = nesting.Skip(1).Select(each => "+" + each.MetadataName);
        string name = nesting[0].FullName() + string.Concat(inner);
        int arity = nesting.Sum(each => each.Arity);
        if (arity == 0)
        {
            return name;
        }

        string arguments = string.Join(",", Enumerable.Range(0, arity).Select(index => $"[!{Literals.Number(index)}]"));
        return $"{name}[{arguments}]";
    }
}
