using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>One property, field or tuple element: its type, its description, and how code gets at it.</summary>
internal static class MemberParser
{
    private const string NoGetter = "the property cannot be read back; add a getter, or mark it [JsonIgnore]";

    public static MemberModel ParseOutput(DataMember member, Site site, TypeParser types)
    {
        TypeModel type = types.Parse(member.Type, site, member.Attributes);
        string description = Describe(member, PositionalParameter(member.Symbol));
        return new MemberModel(Names.Escape(member.Symbol.Name), member.JsonName, type, description)
        {
            Omission = member.Omission,
            Presence = member.Omission == Omission.Never ? Presence.Required : Presence.Optional,
            Getter = AccessorIfHidden(member, member.Getter!, site, types),
        };
    }

    public static MemberModel ParseInput(DataMember member, ConstructorChoice choice, Site site, TypeParser types)
    {
        IParameterSymbol? parameter = choice.ParameterFor(member);
        IParameterSymbol? declared = parameter ?? PositionalParameter(member.Symbol);
        var input = new InputValue(parameter?.Type ?? member.Type, AttributesOf(member, declared), site)
        {
            IsDemanded = member.HasRequiredModifier || member.Has("JsonRequiredAttribute"),
            Default = parameter is null
                ? InitialValue.Of(member, choice, types.Compilation)
                : DefaultValue.Of(parameter),
        };
        string name = Names.Escape(member.Symbol.Name);
        MemberModel model = input.Parse(name, member.JsonName, Describe(member, declared), types);
        if (member.Getter is not { } getter)
        {
            // An approval could not show what will run.
            types.Refuse(member.Type, site, NoGetter);
            return model;
        }

        model = model with { Getter = AccessorIfHidden(member, getter, site, types) };
        if (member.Symbol.ContainingType.IsTupleType || parameter is not null)
        {
            return model with { Assignment = Assignment.Constructor };
        }

        bool isCompiled = member.Symbol.DeclaringSyntaxReferences.IsEmpty;
        bool isMarkedRequired = input.IsDemanded || input.HasRequiredAttribute;
        if (model.Presence == Presence.Required && isCompiled && !isMarkedRequired)
        {
            model = model with { Presence = Presence.RequiredUnlessPreset };
        }

        bool restatesDefault = choice.SkipsInitializers && input.Default?.Constant is not null;
        bool isAlwaysSet = model.Presence == Presence.Required || restatesDefault;
        ISymbol setter = member.Setter ?? member.Symbol;

        // Only "new" can take an initializer.
        if (isAlwaysSet && choice.Accessor is null && types.CanAccess(member, setter))
        {
            return model with { Assignment = Assignment.Initializer };
        }

        bool isInitOnly = setter is IMethodSymbol { IsInitOnly: true };
        return model with
        {
            Assignment = isAlwaysSet ? Assignment.Later : Assignment.LaterIfGiven,
            Setter = isInitOnly ? Accessors.For(setter, site, types) : AccessorIfHidden(member, setter, site, types),
        };
    }

    private static Accessor? AccessorIfHidden(DataMember member, ISymbol symbol, Site site, TypeParser types) =>
        types.CanAccess(member, symbol) ? null : Accessors.For(symbol, site, types);

    private static IReadOnlyList<AttributeData> AttributesOf(DataMember member, IParameterSymbol? parameter)
    {
        IEnumerable<ISymbol?> ancestors = member.Overrides
            .SelectMany(each => new ISymbol?[] { each, PositionalParameter(each) })
            .Prepend(PositionalParameter(member.Symbol));
        return ConstraintParser.WithInherited(OwnAttributes(member, parameter), ancestors);
    }

    private static AttributeData[] OwnAttributes(DataMember member, IParameterSymbol? parameter) =>
        [.. member.Attributes, .. parameter?.GetAttributes() ?? []];

    /// <summary>The parameter of a record that declares the member.</summary>
    private static IParameterSymbol? PositionalParameter(ISymbol member)
    {
        if (member.Syntax() is not ParameterSyntax syntax)
        {
            return null;
        }

        return member.ContainingType.InstanceConstructors
            .SelectMany(constructor => constructor.Parameters)
            .FirstOrDefault(parameter => parameter.Syntax() == syntax);
    }

    private static string Describe(DataMember member, IParameterSymbol? parameter)
    {
        if (Symbols.DescriptionIn(OwnAttributes(member, parameter)) is { } description)
        {
            return description;
        }

        if (DocComment.Of(member.Symbol).Summary is { Length: > 0 } summary)
        {
            return summary;
        }

        string name = parameter?.Name ?? member.Symbol.Name;
        ISymbol?[] owners = [parameter?.ContainingSymbol, member.Symbol.ContainingType];
        return owners
            .OfType<ISymbol>()
            .Select(owner => DocComment.Of(owner).Parameter(name))
            .FirstOrDefault(text => text.Length > 0) ?? "";
    }
}
