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
        List<Listing> listings = ListingsOf(type, discriminator, site, types);
        bool isListed = listings.Exists(listing => AreSame(listing.Type, type));
        if (!isListed && (!type.IsAbstract || CanFallBackTo(type, unlisted, site, types)))
        {
            listings.Add(new Listing(type, Tag: null));
        }

        List<UnionCase> cases = [];
        foreach (Listing listing in MostDerivedFirst(listings, types))
        {
            DefinedType defined = types.Define(
                listing.Type,
                variant: $" as {discriminator}={listing.Tag?.Json}",
                caseId => ObjectParser.Parse(listing.Type, caseId, listing.Tag, site, types));

            // In arguments a subclass can only be the user's own initial value, which is no reason to fail the call.
            bool excludesSubclasses = !types.IsInput && ExcludesSubclasses(listing.Type, type, unlisted);
            cases.Add(new UnionCase(defined, listing.Tag, excludesSubclasses));
        }

        var allCases = new EquatableArray<UnionCase>(cases);
        return new UnionDefinition(id, type.Code(), type.Description(), discriminator, allCases);
    }

    // A base that cannot be written is no mistake, since every result may be one of the cases.
    private static bool CanFallBackTo(INamedTypeSymbol type, UnlistedTypes unlisted, Site site, TypeParser types)
    {
        // A trial looks only for mistakes, and one trial inside another might never end.
        if (types.IsInput || unlisted == UnlistedTypes.Fail || types.IsTrial)
        {
            return false;
        }

        TypeParser trial = types.ForTrial();
        ObjectParser.Parse(type, id: "", tag: null, site, trial);
        return !trial.Problems.BlockGeneration;
    }

    /// <summary>The cases that the attributes name, less those that it reports as mistakes.</summary>
    private static List<Listing> ListingsOf(INamedTypeSymbol type, string discriminator, Site site, TypeParser types)
    {
        List<Listing> listings = [];
        foreach (AttributeData attribute in type.GetAttributes().Where(IsDerivedType))
        {
            if (attribute.Argument() is not INamedTypeSymbol { TypeKind: not TypeKind.Error } derived)
            {
                types.Problems.IsIncomplete = true;
                continue;
            }

            var listing = new Listing(derived, TagOf(attribute, discriminator));
            if (WhyUnusable(listing, type, types) is { } advice)
            {
                types.Refuse(type, site, advice);
            }
            else if (listings.Exists(listing.Repeats))
            {
                Location location = site.Prefer(attribute.Location());
                string name = listing.Tag?.Text ?? derived.Name;
                string[] arguments = [$"{site.Path}.{derived.Name}", name, "[JsonDerivedType]"];
                types.Problems.Add(new Problem(Rule.DuplicateJsonName, location, arguments, Cause: attribute));
            }
            else
            {
                listings.Add(listing);
            }
        }

        return listings;
    }

    private static bool IsDerivedType(AttributeData attribute) =>
        attribute.AttributeClass.Is(Symbols.Serialization, DerivedType);

    private static Tag? TagOf(AttributeData attribute, string discriminator) => attribute.Argument(1) switch
    {
        string text => new Tag(discriminator, text, IsNumber: false),
        int number => new Tag(discriminator, Literals.Number(number), IsNumber: true),
        _ => null,
    };

    private static IEnumerable<Listing> MostDerivedFirst(List<Listing> listings, TypeParser types) =>
        listings.OrderByDescending(listing => listings.Count(other => Derives(listing.Type, other.Type, types)));

    private static bool ExcludesSubclasses(INamedTypeSymbol listed, INamedTypeSymbol union, UnlistedTypes unlisted) =>
        !listed.IsSealed && unlisted switch
        {
            UnlistedTypes.FallBackToNearestAncestor => false,
            UnlistedTypes.FallBackToBase => !AreSame(listed, union),
            _ => true,
        };

    private static string? WhyUnusable(Listing listing, INamedTypeSymbol union, TypeParser types)
    {
        INamedTypeSymbol derived = listing.Type;
        if (derived.IsUnboundGenericType || !Derives(derived, union, types))
        {
            return $"'{derived.Display()}' does not derive from it; correct its [JsonDerivedType]";
        }

        if (!types.CanAccess(derived))
        {
            return $"its case '{derived.Display()}' is not visible; make it internal or public";
        }

        if (types.IsInput && listing.Tag is null && !AreSame(derived, union))
        {
            return $"its case '{derived.Display()}' has no discriminator; give one in its [JsonDerivedType]";
        }

        return null;
    }

    private static bool Derives(ITypeSymbol derived, ITypeSymbol type, TypeParser types) =>
        types.Compilation.ClassifyConversion(derived, type) is { IsImplicit: true, IsUserDefined: false };

    private static bool AreSame(ITypeSymbol first, ITypeSymbol second) =>
        SymbolEqualityComparer.Default.Equals(first, second);

    private sealed record Listing(INamedTypeSymbol Type, Tag? Tag)
    {
        public bool Repeats(Listing other) =>
            AreSame(Type, other.Type) || (Tag is not null && Tag.Text == other.Tag?.Text);
    }
}
