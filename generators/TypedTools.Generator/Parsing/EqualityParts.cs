using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Finds the values that the compiler's equality of a record or a struct compares.</summary>
/// <remarks>A set hashes them with a seed when a sender has made its items' own hash codes collide.</remarks>
internal static class EqualityParts
{
    private const int MaxDepth = 3;

    /// <summary>A lambda that lists them, or null for a type whose equality is not known.</summary>
    public static string? LambdaFor(ITypeSymbol item, TypeParser types)
    {
        if (!IsComparedByMembers(item.WithoutNullable()))
        {
            return null;
        }

        string parts = string.Join(", ", PartsOf(item, "item", 0, types));
        return parts.Length == 0 ? null : $"static item => [{parts}]";
    }

    private static List<string> PartsOf(ITypeSymbol type, string path, int depth, TypeParser types)
    {
        ITypeSymbol inner = type.WithoutNullable();
        if (depth == MaxDepth || !IsComparedByMembers(inner))
        {
            return [path];
        }

        bool mayBeNull = type.IsReferenceType || !ReferenceEquals(inner, type);
        string prefix = path + (mayBeNull ? "?." : ".");
        List<string> parts = [];
        foreach (DataMember member in DataMember.Of((INamedTypeSymbol)inner))
        {
            if (member.IsData && IsStored(member.Symbol) && member.Getter is { } getter && types.CanAccess(getter))
            {
                types.NoteUse(member.Symbol);
                types.NoteUse(getter);
                parts.AddRange(PartsOf(member.Type, prefix + Names.Escape(member.Symbol.Name), depth + 1, types));
            }
        }

        return parts;
    }

    // Compiled code does not show who wrote its Equals.
    private static bool IsComparedByMembers(ITypeSymbol type)
    {
        if (type.IsTupleType)
        {
            return true;
        }

        if (type is not ({ IsRecord: true } or { TypeKind: TypeKind.Struct, SpecialType: SpecialType.None }))
        {
            return false;
        }

        return type.AndBases()
            .Where(owner => owner.SpecialType == SpecialType.None)
            .All(owner => !owner.DeclaringSyntaxReferences.IsEmpty && !owner.GetMembers().Any(IsOwnEquals));
    }

    // The name of an explicit implementation starts with that of its interface.
    private static bool IsOwnEquals(ISymbol member) =>
        !member.IsImplicitlyDeclared && member.Name.EndsWith("Equals", StringComparison.Ordinal);

    private static bool IsStored(ISymbol member)
    {
        ISymbol declared = member.OriginalDefinition;
        return member is IFieldSymbol || declared.ContainingType.GetMembers()
            .OfType<IFieldSymbol>()
            .Any(field => SymbolEqualityComparer.Default.Equals(field.AssociatedSymbol, declared));
    }
}
