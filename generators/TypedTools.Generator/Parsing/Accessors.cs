using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

internal static class Accessors
{
    /// <summary>Describes the way to a constructor, a property's accessor or a field. The runtime matches it to the member as declared, generics and all.</summary>
    public static Accessor For(ISymbol member)
    {
        ISymbol declared = member.OriginalDefinition;
        INamedTypeSymbol owner = declared.ContainingType;
        string target = $"{(owner.IsValueType ? "ref " : "")}{owner.Code()} target";
        Generics? generics = GenericsOf(member.ContainingType);
        if (declared is not IMethodSymbol method)
        {
            return new(AccessorKind.Field, member.Name, "ref " + ((IFieldSymbol)declared).Type.Code(), target, generics);
        }

        IEnumerable<string> parameters = method.Parameters.Select(each => $"{(each.RefKind == RefKind.In ? "in " : "")}{each.Type.Code()} {Names.Escape(each.Name)}");
        return method.MethodKind == MethodKind.Constructor
            ? new(AccessorKind.Constructor, "", owner.Code(), string.Join(", ", parameters), generics)
            : new(AccessorKind.Method, method.MetadataName, method.ReturnType.Code(), string.Join(", ", [target, .. parameters]), generics);
    }

    private static Generics? GenericsOf(INamedTypeSymbol owner)
    {
        ITypeParameterSymbol[] parameters = [.. owner.OriginalDefinition.AndContainers().SelectMany(type => type.TypeParameters)];
        return parameters.Length == 0 ? null : new(
            $"<{string.Join(", ", parameters.Select(parameter => parameter.Code()))}>",
            string.Concat(parameters.Select(ConstraintsOf)),
            $"<{string.Join(", ", owner.AndContainers().SelectMany(type => type.TypeArguments).Select(type => type.Code()))}>");
    }

    private static string ConstraintsOf(ITypeParameterSymbol parameter)
    {
        string? kind = parameter.HasUnmanagedTypeConstraint ? "unmanaged" : parameter.HasValueTypeConstraint ? "struct" : parameter.HasReferenceTypeConstraint ? "class" : null;
        string?[] all = [kind, .. parameter.ConstraintTypes.Select(type => type.Code()), parameter.HasConstructorConstraint ? "new()" : null];
        return string.Join(", ", all.OfType<string>()) is { Length: > 0 } constraints ? $" where {parameter.Code()} : {constraints}" : "";
    }
}
