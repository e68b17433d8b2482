using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

internal static class StructuredOutputParser
{
    public static AttributeData? FindAttribute(INamedTypeSymbol type) => type.Attribute(Symbols.Ours, "StructuredOutputAttribute");

    /// <summary>Returns null for a type that cannot be added to.</summary>
    public static StructuredOutputModel? Parse(INamedTypeSymbol type, Compilation compilation, Problems problems, CancellationToken cancellation)
    {
        if (type is { IsStatic: true } or { IsRefLikeType: true } or { TypeKind: TypeKind.Interface })
        {
            problems.Add(Rule.UnsupportedHost, type.Location(), type.Name, "an answer must be a class or a struct that can be returned; remove 'static' or 'ref'");
            return null;
        }

        if (HostParser.ParsePartial(type) is not { } partial)
        {
            return null;
        }

        var types = new TypeParser(compilation, type, problems, isInput: true, isStrict: false, cancellation);
        TypeModel root = types.Parse(type.WithNullableAnnotation(NullableAnnotation.NotAnnotated), new(type.Name, type.Location(), type));
        string name = Names.ToLegalToolName(Names.SnakeCase(type.Name));
        return new(partial, name, type.Description(), HostParser.FreeName(type, "StructuredOutputBinding"), problems.BlockGeneration ? null : types.ToTable(root));
    }
}
