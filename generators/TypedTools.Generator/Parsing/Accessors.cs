using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

internal static class Accessors
{
    /// <summary>
    /// Describes the way to a constructor, a property's accessor or a field. The runtime matches it to the member as
    /// declared, generics and all.
    /// </summary>
    public static Accessor For(ISymbol member)
    {
        ISymbol declared = member.OriginalDefinition;
        INamedTypeSymbol owner = declared.ContainingType;
        string target = owner.IsValueType ? $"ref {owner.Code()} target" : $"{owner.Code()} target";
        Generics? generics = GenericsOf(member.ContainingType);
        if (declared is not IMethodSymbol method)
        {
            string returns = "ref " + ((IFieldSymbol)declared).Type.Code();
            return new Accessor(AccessorKind.Field, member.Name, returns, Parameters: target, generics);
        }

        IEnumerable<string> parameters = method.Parameters.Select(Declare);
        if (method.MethodKind == MethodKind.Constructor)
        {
            return new Accessor(
                AccessorKind.Constructor,
                Target: "",
                Returns: owner.Code(),
                Parameters: string.Join(", ", parameters),
                generics);
        }

        return new Accessor(
            AccessorKind.Method,
            Target: method.MetadataName,
            Returns: method.ReturnType.Code(),
            Parameters: string.Join(", ", parameters.Prepend(target)),
            generics);
    }

    private static string Declare(IParameterSymbol parameter)
    {
        string modifier = parameter.RefKind == RefKind.In ? "in " : "";
        return $"{modifier}{parameter.Type.Code()} {Names.Escape(parameter.Name)}";
    }

    private static Generics? GenericsOf(INamedTypeSymbol owner)
    {
        ITypeParameterSymbol[] parameters =
            [.. owner.OriginalDefinition.AndContainers().SelectMany(type => type.TypeParameters)];
        if (parameters.Length == 0)
        {
            return null;
        }

        IEnumerable<ITypeSymbol> arguments = owner.AndContainers().SelectMany(type => type.TypeArguments);
        return new Generics(
            Parameters: InAngleBrackets(parameters),
            Constraints: string.Concat(parameters.Select(ConstraintsOf)),
            Arguments: InAngleBrackets(arguments));
    }

    private static string InAngleBrackets(IEnumerable<ITypeSymbol> types) =>
        "<" + string.Join(", ", types.Select(type => type.Code())) + ">";

    private static string ConstraintsOf(ITypeParameterSymbol parameter)
    {
        List<string> constraints = parameter switch
        {
            { HasUnmanagedTypeConstraint: true } => ["unmanaged"],
            { HasValueTypeConstraint: true } => ["struct"],
            { HasReferenceTypeConstraint: true } => ["class"],
            _ => [],
        };
        constraints.AddRange(parameter.ConstraintTypes.Select(type => type.Code()));
        if (parameter.HasConstructorConstraint)
        {
            constraints.Add("new()");
        }

        return constraints.Count == 0 ? "" : $" where {parameter.Code()} : " + string.Join(", ", constraints);
    }
}
