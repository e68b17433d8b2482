using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Finds the values that the compiler's equality of a record or a struct compares.</summary>
/// <remarks>A set hashes them with a seed when a sender has made its items' own hash codes collide.</remarks>
internal static class EqualityParts
{
    private const int MaxDepth = 3;
    private const string Collections = "System.Collections.Generic";

    /// <summary>A lambda that lists them, or null for a type whose equality is not known.</summary>
    public static string? LambdaFor(ITypeSymbol item, TypeParser types)
    {
        if (!IsComparedByMembers(item.WithoutNullable()))
        {
            return null;
        }

        string parts = string.Join(", ", PartsOf(item, path: "item", depth: 0, types));
        return parts.Length == 0 ? null : $"static item => [{parts}]";
    }

    /// <summary>The C# for each value that is compared, given the C# for the whole.</summary>
    private static List<string> PartsOf(ITypeSymbol type, string path, int depth, TypeParser types)
    {
        ITypeSymbol inner = type.WithoutNullable();
        if (depth == MaxDepth || !IsComparedByMembers(inner))
        {
            return [path];
        }

        bool mayBeNull = type.IsReferenceType || type.IsNullableValue();
        string dot = mayBeNull ? "?." : ".";
        List<string> parts = [];
        foreach (DataMember member in ReadableParts((INamedTypeSymbol)inner, types))
        {
            types.NoteUse(member.Symbol);
            types.NoteUse(member.Getter);
            string memberPath = path + dot + Names.Escape(member.Symbol.Name);
            List<string> memberParts = PartsOf(member.Type, memberPath, depth + 1, types);
            parts.AddRange(memberParts);
        }

        return parts;
    }

    private static IEnumerable<DataMember> ReadableParts(INamedTypeSymbol type, TypeParser types) => DataMember.Of(type)
        .Where(IsPart)
        .Where(member => member.Getter is { } getter && types.CanAccess(member, getter));

    // A part is boxed, which a pointer cannot be.
    private static bool IsPart(DataMember member) =>
        member is { IsData: true, Type.TypeKind: not (TypeKind.Pointer or TypeKind.FunctionPointer) }
        && (IsStored(member.Symbol) || WrapsField(member));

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
            .All(owner => !owner.GetMembers().Any(IsOwnEquals));
    }

    // The name of an explicit implementation starts with that of its interface.
    private static bool IsOwnEquals(ISymbol member) =>
        member.Name.EndsWith("Equals", StringComparison.Ordinal) && !IsByCompiler(member);

    private static bool IsByCompiler(ISymbol member) =>
        member.IsImplicitlyDeclared
        || member.Attribute("System.Runtime.CompilerServices", "CompilerGeneratedAttribute") is not null;

    private static bool IsStored(ISymbol member)
    {
        if (member is not IPropertySymbol property || member.ContainingType.Is(Collections, "KeyValuePair`2"))
        {
            return true;
        }

        // Compiled code does not show the field of an automatic property.
        if (property.DeclaringSyntaxReferences.IsEmpty)
        {
            return property.GetMethod is { } getter && IsByCompiler(getter);
        }

        ISymbol declared = member.OriginalDefinition;
        return declared.ContainingType.GetMembers()
            .OfType<IFieldSymbol>()
            .Any(field => SymbolEqualityComparer.Default.Equals(field.AssociatedSymbol, declared));
    }

    /// <summary>Whether a plain struct is given the value, and has only its fields to keep it in.</summary>
    /// <remarks>Only a scalar counts: a getter might make any other value anew, with a new hash code.</remarks>
    private static bool WrapsField(DataMember member)
    {
        INamedTypeSymbol owner = member.Symbol.ContainingType;
        if (!owner.IsValueType || owner.IsRecord || !IsScalar(member.Type.WithoutNullable()))
        {
            return false;
        }

        return member.Setter is not null || owner.InstanceConstructors
            .SelectMany(constructor => constructor.Parameters)
            .Any(parameter => parameter.Name.Equals(member.Symbol.Name, StringComparison.OrdinalIgnoreCase));
    }

    private static bool IsScalar(ITypeSymbol type) =>
        type.TypeKind == TypeKind.Enum
        || (Scalar.Known.TryGetValue(type.FullName(), out Scalar? scalar) && scalar.Family != ScalarFamily.FreeForm);
}
