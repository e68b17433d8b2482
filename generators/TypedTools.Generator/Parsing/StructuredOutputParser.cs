using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

internal static class StructuredOutputParser
{
    public static AttributeData? FindAttribute(INamedTypeSymbol type) =>
        type.Attribute(Symbols.Ours, "StructuredOutputAttribute");

    /// <summary>Returns null for a type that cannot be added to.</summary>
    public static StructuredOutputModel? Parse(
        INamedTypeSymbol type,
        Compilation compilation,
        Problems problems,
        CancellationToken cancellation)
    {
        if (type.IsStatic || type.IsRefLikeType || type.TypeKind == TypeKind.Interface)
        {
            const string Advice =
                "an answer must be a class or a struct that can be returned; remove 'static' or 'ref'";
            problems.Add(Rule.UnsupportedHost, type.Location(), type.Name, Advice);
            return null;
        }

        if (HostParser.ParsePartial(type) is not { } partial)
        {
            return null;
        }

        var types = new TypeParser(compilation, type, problems, isInput: true, isStrict: false, cancellation);
        var site = new Site(type.Name, type.Location(), type);
        TypeModel root = types.Parse(type.WithNullableAnnotation(NullableAnnotation.NotAnnotated), site);
        return new StructuredOutputModel(
            Type: partial,
            Name: Names.ToLegalToolName(Names.SnakeCase(type.Name)),
            Description: type.Description(),
            Holder: HostParser.FreeName(type, "StructuredOutputBinding"),
            Input: problems.BlockGeneration ? null : types.ToTable(root));
    }
}
