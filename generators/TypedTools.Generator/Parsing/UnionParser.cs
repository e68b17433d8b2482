using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

internal static class UnionParser
{
    private const string DerivedType = "JsonDerivedTypeAttribute";

    // The values of JsonUnknownDerivedTypeHandling.
    private enum UnlistedTypes
    {
        Fail,
        FallBackToBase,
        FallBackToNearestAncestor,
    }

    public static bool IsUnion(INamedTypeSymbol type) => type.Attribute(Symbols.Serialization, DerivedType) is not null;

    public static UnionDefinition Parse(INamedTypeSymbol type, string id, Site site, TypeParser types)
    {
        AttributeData? settings = type.Attribute(Symbols.Serialization, "JsonPolymorphicAttribute");
        var unlisted = (UnlistedTypes)(settings.Named("UnknownDerivedTypeHandling") as int? ?? 0);
        string discriminator = settings.Named("TypeDiscriminatorPropertyName") as string ?? "$type";
        List<(INamedTypeSymbol Type, Tag? Tag)> cases = [];
        foreach (AttributeData attribute in type.GetAttributes().Where(each => each.AttributeClass.Is(Symbols.Serialization, DerivedType)))
        {
            Tag? tag = attribute.Argument(1) switch
            {
                string text => new(discriminator, text, IsNumber: false),
                int number => new(discriminator, Literals.Number(number), IsNumber: true),
                _ => null,
            };
            if (attribute.Argument() is not INamedTypeSymbol { TypeKind: not TypeKind.Error } derived)
            {
                types.Problems.IsIncomplete = true;
            }
            else if (WhyUnusable(type, derived, tag, types) is { } advice)
            {
                types.Refuse(type, site, advice);
            }
            else if (cases.Exists(known => SymbolEqualityComparer.Default.Equals(known.Type, derived) || (tag is not null && known.Tag?.Text == tag.Text)))
            {
                types.Problems.Add(new Problem(Rule.DuplicateJsonName, site.Prefer(attribute.Location()), [$"{site.Path}.{derived.Name}", tag?.Text ?? derived.Name, "[JsonDerivedType]"], attribute));
            }
            else
            {
                cases.Add((derived, tag));
            }
        }

        bool writesAsBase = !types.IsInput && unlisted != UnlistedTypes.Fail;
        if ((writesAsBase || !type.IsAbstract) && !cases.Exists(known => SymbolEqualityComparer.Default.Equals(known.Type, type)))
        {
            cases.Add((type, null));
        }

        IEnumerable<UnionCase> parsed = cases
            .OrderByDescending(each => cases.Count(other => Derives(each.Type, other.Type, types)))
            .Select(each => new UnionCase(types.Define(each.Type, $" as {discriminator}={each.Tag?.Json}", caseId => ObjectParser.Parse(each.Type, caseId, each.Tag, site, types)), each.Tag, ExcludesSubclasses(each.Type)));
        return new(id, type.Code(), type.Description(), discriminator, new(parsed));

        // In arguments a subclass can only be the user's own initial value, which is no reason to fail the call.
        bool ExcludesSubclasses(INamedTypeSymbol listed) => !types.IsInput && !listed.IsSealed && unlisted switch
        {
            UnlistedTypes.FallBackToNearestAncestor => false,
            UnlistedTypes.FallBackToBase => !SymbolEqualityComparer.Default.Equals(listed, type),
            _ => true,
        };
    }

    private static bool Derives(ITypeSymbol derived, ITypeSymbol type, TypeParser types) =>
        types.Compilation.ClassifyConversion(derived, type) is { IsImplicit: true, IsUserDefined: false };

    private static string? WhyUnusable(INamedTypeSymbol type, INamedTypeSymbol derived, Tag? tag, TypeParser types) =>
        derived.IsUnboundGenericType || !Derives(derived, type, types) ? $"'{derived.Display()}' does not derive from it; correct its [JsonDerivedType]"
        : !types.CanAccess(derived) ? $"its case '{derived.Display()}' is not visible; make it internal or public"
        : types.IsInput && tag is null && !SymbolEqualityComparer.Default.Equals(derived, type) ? $"its case '{derived.Display()}' has no discriminator; give one in its [JsonDerivedType]"
        : null;
}
