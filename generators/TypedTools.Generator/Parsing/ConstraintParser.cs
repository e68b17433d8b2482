using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Reads the validation attributes of one value, and checks them against its type and its default.</summary>
internal sealed partial class ConstraintParser(
    ITypeSymbol type,
    TypeModel model,
    object? defaultValue,
    Site site,
    Problems problems)
{
    public const string Annotations = "System.ComponentModel.DataAnnotations";

    public bool DefaultFits { get; private set; } = true;

    /// <summary>Names an attribute in a message.</summary>
    public Func<AttributeData, string> LabelOf { get; init; } = Symbols.Label;

    private ScalarFamily? Family => (model as ScalarType)?.Scalar.Family;

    /// <summary>Warns of validation that is declared on a whole type.</summary>
    public static void WarnOfTypeRules(INamedTypeSymbol type, Site site, Problems problems)
    {
        foreach (AttributeData attribute in type.GetAttributes().Where(IsValidation))
        {
            Location location = site.Prefer(attribute.Location());
            problems.Add(new Problem(Rule.NotEnforced, location, [attribute.Label(), site.Path], Cause: attribute));
        }

        if (type.AllInterfaces.Any(contract => contract.Is(Annotations, "IValidatableObject")))
        {
            problems.Add(new Problem(Rule.NotEnforced, site.Anchor, ["IValidatableObject", site.Path], Cause: type));
        }
    }

    /// <summary>
    /// Adds the validation of the declarations that one inherits from. As in DataAnnotations, the nearest attribute of
    /// each kind wins.
    /// </summary>
    public static IReadOnlyList<AttributeData> WithInherited(
        IReadOnlyList<AttributeData> own,
        IEnumerable<ISymbol?> ancestors)
    {
        IReadOnlyList<AttributeData> all = own;
        IEnumerable<AttributeData> inherited = ancestors
            .SelectMany(ancestor => ancestor?.GetAttributes() ?? [])
            .Where(IsValidation);
        foreach (AttributeData attribute in inherited)
        {
            INamedTypeSymbol? kind = attribute.AttributeClass;
            if (!all.Any(known => SymbolEqualityComparer.Default.Equals(known.AttributeClass, kind)))
            {
                all = [.. all, attribute];
            }
        }

        return all;
    }

    public EquatableArray<Constraint> Parse(IReadOnlyList<AttributeData> attributes)
    {
        if (attributes.Count == 0 || ReferenceEquals(model, TypeParser.Refused))
        {
            return default;
        }

        // An attribute with no constructor is half typed, which the compiler reports.
        AttributeData[] rules = attributes
            .Where(attribute => IsValidation(attribute) && attribute.AttributeConstructor is not null)
            .ToArray();
        problems.Enforced.UnionWith(rules);
        List<Constraint> constraints = ConstraintSet.Join(rules.Select(Parse).OfType<Constraint>());
        RefuseContradiction(constraints);
        return new EquatableArray<Constraint>(constraints);
    }

    public static bool IsValidation(AttributeData attribute) =>
        attribute.AttributeClass.DerivesFrom(Annotations, "ValidationAttribute");

    private void RefuseContradiction(List<Constraint> constraints)
    {
        foreach (Constraint constraint in constraints.Where(ConstraintSet.RefusesEverything))
        {
            string label = constraint is RangeConstraint ? "[Range]" : "[AllowedValues]";
            string[] arguments = [label, site.Path, "several declarations have it, and no value meets them all"];
            problems.Add(new Problem(Rule.UnfitConstraint, site.Anchor, arguments, Cause: (site.Member, label)));
        }
    }

    private Constraint? Parse(AttributeData attribute)
    {
        INamedTypeSymbol kind = attribute.AttributeClass!;
        if (kind.ContainingSymbol.FullName() != Annotations)
        {
            return NotEnforced(attribute);
        }

        return kind.Name switch
        {
            "RangeAttribute" => ParseRange(attribute),
            "MinLengthAttribute" => ParseLength(attribute, attribute.Argument() as int?, max: null),
            "MaxLengthAttribute" => ParseMaxLength(attribute),
            "LengthAttribute" => ParseLength(attribute, attribute.Argument() as int?, attribute.Argument(1) as int?),
            "StringLengthAttribute" => ForString(attribute, ParseStringLength),
            "RegularExpressionAttribute" => ForString(attribute, ParsePattern),
            "EmailAddressAttribute" => ForString(attribute, ParseEmailAddress),
            "UrlAttribute" when type.Is("System", "Uri") => new UrlConstraint(),
            "UrlAttribute" => ForString(attribute, ParseUrl),
            "AllowedValuesAttribute" => ParseValues(attribute, areAllowed: true),
            "DeniedValuesAttribute" => ParseValues(attribute, areAllowed: false),
            "RequiredAttribute" => ParseRequired(attribute),
            "DataTypeAttribute" => null,
            _ => NotEnforced(attribute),
        };
    }

    private Constraint? ParseRange(AttributeData attribute)
    {
        if (Family is not (ScalarFamily.Integer or ScalarFamily.Float or ScalarFamily.Decimal))
        {
            // The attribute compares anything comparable when it is given the type, so that is no mistake.
            bool namesType = SymbolEqualityComparer.Default.Equals(attribute.Argument() as ITypeSymbol, type);
            return namesType ? NotEnforced(attribute) : Unfit(attribute, "it applies to numbers");
        }

        if (NumberRange.Of(attribute) is not { } range)
        {
            return Unfit(attribute, "its bounds must be numbers, written with a decimal point");
        }

        if (range.ToConstraint((ScalarType)model) is not { } constraint)
        {
            return Unfit(attribute, $"no '{type.Display()}' lies between its bounds");
        }

        CheckDefault(attribute, range.Contains);
        return constraint;
    }

    private Constraint? ParseMaxLength(AttributeData attribute)
    {
        const int NoLimit = -1;
        int? max = attribute.Argument() as int?;
        return ParseLength(attribute, min: null, max == NoLimit ? null : max);
    }

    private Constraint? ParseLength(AttributeData attribute, int? min, int? max)
    {
        if (model is not (ListType or DictionaryType) && Family is not (ScalarFamily.String or ScalarFamily.Bytes))
        {
            return Unfit(attribute, "it applies to strings and collections");
        }

        if (min < 0 || max < 0 || min > max)
        {
            return Unfit(attribute, "no length lies between its bounds");
        }

        int? least = min == 0 ? null : min;
        if (least is null && max is null)
        {
            return null;
        }

        CheckDefault(attribute, value => HasLength((string)value, least ?? 0, max ?? int.MaxValue));
        return new LengthConstraint(least, max);
    }

    private Constraint? ParseValues(AttributeData attribute, bool areAllowed)
    {
        List<Literal> values = [];
        foreach (TypedConstant constant in ListedValues(attribute))
        {
            if (!IsOfSameKind(constant) || Literals.Of(constant.Value!, type) is not { Json: not null } literal)
            {
                string reason = $"each of its values must be a '{type.Display()}', "
                    + "and that must be a string, a number or an enum without flags";
                return Unfit(attribute, reason);
            }

            values.Add(literal);
        }

        if (values.Count == 0)
        {
            return areAllowed ? Unfit(attribute, "it must list at least one value") : null;
        }

        CheckDefault(attribute, value => values.Contains(Literals.Of(value, type)!) == areAllowed);
        return new ValuesConstraint(areAllowed, new EquatableArray<Literal>(values.Distinct()));
    }

    private static IEnumerable<TypedConstant> ListedValues(AttributeData attribute)
    {
        TypedConstant list = attribute.ConstructorArguments.FirstOrDefault();
        return list is { Kind: TypedConstantKind.Array, IsNull: false } ? list.Values.Where(each => !each.IsNull) : [];
    }

    private bool IsOfSameKind(TypedConstant constant) => type.TypeKind == TypeKind.Enum
        ? SymbolEqualityComparer.Default.Equals(constant.Type, type) && !EnumParser.IsFlags(type)
        : constant.Kind == TypedConstantKind.Primitive;

    private void CheckDefault(AttributeData attribute, Func<object, bool> accepts)
    {
        if (defaultValue is not null && Literals.Of(defaultValue, type) is { } literal && !accepts(defaultValue))
        {
            DefaultFits = false;
            Report(Rule.UnfitDefault, attribute, literal.Json ?? literal.CSharp);
        }
    }

    private Constraint? Unfit(AttributeData attribute, string reason)
    {
        Report(Rule.UnfitConstraint, attribute, reason);
        return null;
    }

    private Constraint? NotEnforced(AttributeData attribute)
    {
        problems.Enforced.Remove(attribute);
        Report(Rule.NotEnforced, attribute, detail: "");
        return null;
    }

    private void Report(Rule rule, AttributeData attribute, string detail)
    {
        Location location = site.Prefer(attribute.Location());
        problems.Add(new Problem(rule, location, [LabelOf(attribute), site.Path, detail], Cause: attribute));
    }
}
