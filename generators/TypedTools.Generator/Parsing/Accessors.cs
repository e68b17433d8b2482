using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

internal static class Accessors
{
    private const string OutOfReach = "code in a generic type cannot reach its members unless it is visible "
        + "outside that type; make it internal or public";

    /// <summary>
    /// Describes the way to a constructor, a property's accessor or a field. The runtime matches it to the member as
    /// declared, generics and all.
    /// </summary>
    public static Accessor? For(ISymbol member, Site site, TypeParser types)
    {
        ISymbol declared = member.OriginalDefinition;
        ITypeSymbol[] named = [.. TypesNamedBy(declared)];
        foreach (ITypeSymbol type in named)
        {
            types.NoteUse(type);
        }

        if (!member.ContainingType.IsGenericType)
        {
            return Describe(declared, spell: Symbols.Code, generics: null);
        }

        if (GenericAccessorClass.Place(member.ContainingType, named, types) is not { } holder)
        {
            types.Refuse(member.ContainingType, site, OutOfReach);
            return null;
        }

        return Describe(declared, holder.Spell, holder.ToGenerics());
    }

    private static Accessor Describe(ISymbol declared, Func<ITypeSymbol, string> spell, Generics? generics)
    {
        string owner = spell(declared.ContainingType);
        string target = declared.ContainingType.IsValueType ? $"ref {owner} target" : $"{owner} target";
        if (declared is not IMethodSymbol method)
        {
            string returns = "ref " + spell(((IFieldSymbol)declared).Type);
            return new Accessor(AccessorKind.Field, declared.Name, returns, Parameters: target, generics);
        }

        IEnumerable<string> parameters = method.Parameters.Select(parameter => Declare(parameter, spell));
        if (method.MethodKind == MethodKind.Constructor)
        {
            return new Accessor(
                AccessorKind.Constructor,
                Target: "",
                Returns: owner,
                Parameters: string.Join(", ", parameters),
                generics);
        }

        return new Accessor(
            AccessorKind.Method,
            Target: method.MetadataName,
            Returns: spell(method.ReturnType),
            Parameters: string.Join(", ", parameters.Prepend(target)),
            generics);
    }

    private static string Declare(IParameterSymbol parameter, Func<ITypeSymbol, string> spell)
    {
        string modifier = parameter.RefKind == RefKind.In ? "in " : "";
        return $"{modifier}{spell(parameter.Type)} {Names.Escape(parameter.Name)}";
    }

    /// <summary>The member's owner, the types in its signature, and those in its owner's constraints.</summary>
    private static IEnumerable<ITypeSymbol> TypesNamedBy(ISymbol declared)
    {
        IEnumerable<ITypeSymbol> signature = declared is IMethodSymbol method
            ? method.Parameters.Select(parameter => parameter.Type).Append(method.ReturnType)
            : [((IFieldSymbol)declared).Type];
        IEnumerable<ITypeSymbol> constraints = declared.ContainingType.AndContainers()
            .SelectMany(type => type.TypeParameters)
            .SelectMany(parameter => parameter.ConstraintTypes);
        return [declared.ContainingType, .. signature, .. constraints];
    }
}
