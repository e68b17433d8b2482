using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>
/// Something that a model fills in. Parameters and members share the rules for being required, defaults and
/// constraints.
/// </summary>
internal sealed class InputValue(ITypeSymbol type, IReadOnlyList<AttributeData> attributes, Site site)
{
    public DefaultValue? Default { get; init; }

    /// <summary>Whether it must be given, even if as null.</summary>
    public bool IsDemanded { get; init; }

    /// <summary>Names an attribute in a message.</summary>
    public Func<AttributeData, string> LabelOf { get; init; } = Symbols.Label;

    public bool HasRequiredAttribute { get; } =
        attributes.Find(ConstraintParser.Annotations, "RequiredAttribute") is not null;

    public MemberModel Parse(string name, string jsonName, string description, TypeParser types)
    {
        TypeModel model = ParseType(types);
        Presence presence = PresenceOf(model);
        DefaultValue? fallback = presence == Presence.Required ? null : Default;
        ITypeSymbol valueType = type.WithoutNullable();
        var rules = new ConstraintParser(valueType, model.NonNull, fallback?.Constant, site, types.Problems)
        {
            LabelOf = LabelOf,
        };
        EquatableArray<Constraint> constraints = rules.Parse(attributes);
        return new MemberModel(name, jsonName, model, description)
        {
            Presence = presence,
            Initial = fallback?.Code ?? "default",
            DefaultJson = StatedDefault(fallback, rules.DefaultFits),
            Constraints = constraints,
            IsNullableInCode = type.IsNullableValue() && HasRequiredAttribute,
        };
    }

    private TypeModel ParseType(TypeParser types)
    {
        TypeModel model = types.Parse(type, site, attributes);
        if (HasRequiredAttribute)
        {
            return model.NonNull;
        }

        bool defaultsToNull = type.IsReferenceType && Default is { IsNull: true };
        return defaultsToNull && model is not NullableType ? new NullableType(model, IsValueType: false) : model;
    }

    private Presence PresenceOf(TypeModel model)
    {
        if (IsDemanded || HasRequiredAttribute)
        {
            return Presence.Required;
        }

        if (model is NullableType)
        {
            return Presence.Optional;
        }

        return Default is null ? Presence.Required : Presence.Defaulted;
    }

    // A converter may spell the default in any way.
    private string? StatedDefault(DefaultValue? fallback, bool fitsConstraints) => fallback switch
    {
        { IsReplaced: true } => null,
        { IsNull: true } => "null",
        { Constant: { } value } when fitsConstraints && !IsConverted() => Literals.Of(value, type)?.Json,
        _ => null,
    };

    private bool IsConverted() => attributes
        .Concat(type.WithoutNullable().GetAttributes())
        .Any(ConverterParser.ChangesSpelling);
}
