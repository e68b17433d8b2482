using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Something that a model fills in. Parameters and members share the rules for being required, defaults and constraints.</summary>
internal sealed class InputValue(ITypeSymbol type, IReadOnlyList<AttributeData> attributes, Site site)
{
    public DefaultValue? Default { get; init; }

    /// <summary>Whether it must be given, even if as null.</summary>
    public bool IsDemanded { get; init; }

    public bool HasRequiredAttribute { get; } = attributes.Find(ConstraintParser.Annotations, "RequiredAttribute") is not null;

    public MemberModel Parse(string name, string jsonName, string description, TypeParser types)
    {
        TypeModel model = types.Parse(type, site, attributes);
        if (model is not NullableType && type.IsReferenceType && Default is { IsNull: true })
        {
            model = new NullableType(model, IsValueType: false);
        }

        model = HasRequiredAttribute ? model.NonNull : model;
        Presence presence = IsDemanded || HasRequiredAttribute ? Presence.Required
            : model is NullableType ? Presence.Optional
            : Default is null ? Presence.Required
            : Presence.Defaulted;
        DefaultValue? fallback = presence == Presence.Required ? null : Default;
        var constraints = new ConstraintParser(type.WithoutNullable(), model.NonNull, fallback?.Constant, site, types.Problems);
        EquatableArray<Constraint> parsed = constraints.Parse(attributes);

        // A converter may spell the default in any way.
        bool statesDefault = constraints.DefaultFits && !attributes.Concat(type.WithoutNullable().GetAttributes()).Any(ConverterParser.ChangesSpelling);
        return new(name, jsonName, model, description)
        {
            Presence = presence,
            Initial = fallback?.Code ?? "default",
            DefaultJson = fallback switch
            {
                { IsNull: true } => "null",
                { Constant: { } value } when statesDefault => Literals.Of(value, type)?.Json,
                _ => null,
            },
            Constraints = parsed,
            IsNullableInCode = !ReferenceEquals(type, type.WithoutNullable()) && HasRequiredAttribute,
        };
    }
}
