using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Reads the validation attributes of one value, and checks them against its type and its default.</summary>
internal sealed class ConstraintParser(ITypeSymbol type, TypeModel model, object? defaultValue, Site site, Problems problems)
{
    public const string Annotations = "System.ComponentModel.DataAnnotations";

    private const int DefaultMatchTimeout = 2000;

    public bool DefaultFits { get; private set; } = true;

    private ScalarFamily? Family => (model as ScalarType)?.Scalar.Family;

    /// <summary>Warns of validation that is declared on a whole type.</summary>
    public static void WarnOfTypeRules(INamedTypeSymbol type, Site site, Problems problems)
    {
        foreach (AttributeData attribute in type.GetAttributes().Where(IsValidation))
        {
            problems.Add(new Problem(Rule.NotEnforced, site.Prefer(attribute.Location()), [Label(attribute), site.Path], attribute));
        }

        if (type.AllInterfaces.Any(contract => contract.Is(Annotations, "IValidatableObject")))
        {
            problems.Add(new Problem(Rule.NotEnforced, site.Anchor, ["IValidatableObject", site.Path], type));
        }
    }

    /// <summary>Adds the validation of the declarations that one inherits from. As in DataAnnotations, the nearest attribute of each kind wins.</summary>
    public static IReadOnlyList<AttributeData> WithInherited(IReadOnlyList<AttributeData> own, IEnumerable<ISymbol?> ancestors)
    {
        foreach (AttributeData inherited in ancestors.SelectMany(ancestor => ancestor?.GetAttributes() ?? []).Where(IsValidation))
        {
            if (!own.Any(known => SymbolEqualityComparer.Default.Equals(known.AttributeClass, inherited.AttributeClass)))
            {
                own = [.. own, inherited];
            }
        }

        return own;
    }

    public EquatableArray<Constraint> Parse(IReadOnlyList<AttributeData> attributes)
    {
        if (attributes.Count == 0 || ReferenceEquals(model, TypeParser.Refused))
        {
            return default;
        }

        // An attribute with no constructor is half typed, which the compiler reports.
        AttributeData[] rules = [.. attributes.Where(attribute => IsValidation(attribute) && attribute.AttributeConstructor is not null)];
        problems.Enforced.UnionWith(rules);
        return new(rules.Select(Parse).OfType<Constraint>().Distinct());
    }

    private static bool IsValidation(AttributeData attribute) => attribute.AttributeClass.DerivesFrom(Annotations, "ValidationAttribute");

    private static string Label(AttributeData attribute) => $"[{attribute.AttributeClass!.Name.Replace("Attribute", "")}]";

    private Constraint? Parse(AttributeData attribute) => (attribute.AttributeClass!.ContainingSymbol.FullName() == Annotations ? attribute.AttributeClass.Name : null) switch
    {
        "RangeAttribute" => ParseRange(attribute),
        "MinLengthAttribute" => ParseLength(attribute, attribute.Argument(), null),
        "MaxLengthAttribute" => ParseLength(attribute, null, attribute.Argument() is -1 ? null : attribute.Argument()),
        "LengthAttribute" => ParseLength(attribute, attribute.Argument(), attribute.Argument(1)),
        "StringLengthAttribute" => ForString(attribute, () => ParseLength(attribute, attribute.Named("MinimumLength"), attribute.Argument())),
        "RegularExpressionAttribute" => ForString(attribute, () => ParsePattern(attribute)),
        "EmailAddressAttribute" => ForString(attribute, () => CheckDefault(attribute, new EmailConstraint(), value => Regex.IsMatch((string)value, @"^[^@\r\n]+@[^@\r\n]+\z"))),
        "UrlAttribute" when type.Is("System", "Uri") => new UrlConstraint(),
        "UrlAttribute" => ForString(attribute, () => CheckDefault(attribute, new UrlConstraint(), value => Regex.IsMatch((string)value, "^(?i:https?|ftp)://"))),
        "AllowedValuesAttribute" => ParseValues(attribute, areAllowed: true),
        "DeniedValuesAttribute" => ParseValues(attribute, areAllowed: false),
        "RequiredAttribute" => Family == ScalarFamily.String && attribute.Named("AllowEmptyStrings") is not true ? new NotBlankConstraint() : null,
        "DataTypeAttribute" => null,
        _ => Report(Rule.NotEnforced, attribute),
    };

    private Constraint? ParseRange(AttributeData attribute)
    {
        if (Family is not (ScalarFamily.Integer or ScalarFamily.Float or ScalarFamily.Decimal))
        {
            // The attribute compares anything comparable when it is given the type, so that is no mistake.
            return SymbolEqualityComparer.Default.Equals(attribute.Argument() as ITypeSymbol, type) ? Report(Rule.NotEnforced, attribute) : Unfit(attribute, "it applies to numbers");
        }

        return NumberRange.Of(attribute) is not { } range ? Unfit(attribute, "its bounds must be numbers, written with a decimal point")
            : range.ToConstraint((ScalarType)model) is not { } constraint ? Unfit(attribute, $"no '{type.Display()}' lies between its bounds")
            : CheckDefault(attribute, constraint, range.Contains);
    }

    private Constraint? ParseLength(AttributeData attribute, object? least, object? most)
    {
        (int? min, int? max) = (least as int?, most as int?);
        if (model is not (ListType or DictionaryType) && Family is not (ScalarFamily.String or ScalarFamily.Bytes))
        {
            return Unfit(attribute, "it applies to strings and collections");
        }

        return min < 0 || max < 0 || min > max ? Unfit(attribute, "no length lies between its bounds")
            : min is null or 0 && max is null ? null
            : CheckDefault(attribute, new LengthConstraint(min == 0 ? null : min, max), value => ((string)value).Count(letter => !char.IsLowSurrogate(letter)) is var length && !(length < min) && !(length > max));
    }

    private Constraint? ParsePattern(AttributeData attribute)
    {
        string pattern = attribute.Argument() as string ?? "";
        int timeout = attribute.Named("MatchTimeoutInMilliseconds") is int given and > 0 and < int.MaxValue ? given : DefaultMatchTimeout;
        try
        {
            // Alone first, since wrapping could balance its brackets.
            _ = new Regex(pattern);
            var whole = new Regex($@"\A(?:{pattern})\z", RegexOptions.CultureInvariant, TimeSpan.FromMilliseconds(DefaultMatchTimeout));
            return CheckDefault(attribute, new PatternConstraint(pattern, timeout), value => whole.IsMatch((string)value));
        }
        catch (Exception failure) when (failure is ArgumentException or RegexMatchTimeoutException)
        {
            return Unfit(attribute, $"its pattern does not work ({failure.Message.TrimEnd('.')})");
        }
    }

    private Constraint? ParseValues(AttributeData attribute, bool areAllowed)
    {
        List<Literal> values = [];
        TypedConstant given = attribute.ConstructorArguments.FirstOrDefault();
        foreach (TypedConstant constant in given is { Kind: TypedConstantKind.Array, IsNull: false } ? given.Values.Where(each => !each.IsNull) : [])
        {
            bool isSameKind = type.TypeKind == TypeKind.Enum ? SymbolEqualityComparer.Default.Equals(constant.Type, type) && !EnumParser.IsFlags(type) : constant.Kind == TypedConstantKind.Primitive;
            if (!isSameKind || Literals.Of(constant.Value!, type) is not { Json: not null } literal)
            {
                return Unfit(attribute, $"each of its values must be a '{type.Display()}', and that must be a string, a number or an enum without flags");
            }

            values.Add(literal);
        }

        return values.Count == 0
            ? (areAllowed ? Unfit(attribute, "it must list at least one value") : null)
            : CheckDefault(attribute, new ValuesConstraint(areAllowed, new(values.Distinct())), value => values.Contains(Literals.Of(value, type)!) == areAllowed);
    }

    private Constraint? ForString(AttributeData attribute, Func<Constraint?> parse) => Family == ScalarFamily.String ? parse() : Unfit(attribute, "it applies to strings");

    private Constraint CheckDefault(AttributeData attribute, Constraint constraint, Func<object, bool> accepts)
    {
        if (defaultValue is not null && Literals.Of(defaultValue, type) is { } literal && !accepts(defaultValue))
        {
            DefaultFits = false;
            Report(Rule.UnfitDefault, attribute, literal.Json ?? literal.CSharp);
        }

        return constraint;
    }

    private Constraint? Unfit(AttributeData attribute, string reason) => Report(Rule.UnfitConstraint, attribute, reason);

    private Constraint? Report(Rule rule, AttributeData attribute, string detail = "")
    {
        if (rule == Rule.NotEnforced)
        {
            problems.Enforced.Remove(attribute);
        }

        problems.Add(new Problem(rule, site.Prefer(attribute.Location()), [Label(attribute), site.Path, detail], attribute));
        return null;
    }
}
