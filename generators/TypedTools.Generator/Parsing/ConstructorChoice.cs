using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>The constructor that makes an argument, and the member that feeds each of its parameters.</summary>
internal sealed class ConstructorChoice
{
    private const string IsAbstract = "it is abstract; list its cases with [JsonDerivedType], use a concrete type, "
        + "or mark a parameter [ToolService]";

    private readonly Dictionary<DataMember, IParameterSymbol> _parameters = [];

    public IMethodSymbol? Constructor { get; private init; }

    public Accessor? Accessor { get; private set; }

    public EquatableArray<ConstructorArgument> Arguments { get; private set; }

    public bool SetsRequiredMembers => Constructor.SetsRequiredMembers();

    /// <summary>Whether it is the constructor that every struct has, which leaves each member at zero.</summary>
    public bool SkipsInitializers => Constructor is { IsImplicitlyDeclared: true, ContainingType.IsValueType: true };

    /// <summary>Returns null after reporting why there is none.</summary>
    public static ConstructorChoice? Make(INamedTypeSymbol type, List<DataMember> members, Site site, TypeParser types)
    {
        if (type.IsTupleType && members.Count < 2)
        {
            return Refuse("a tuple needs two elements; use the element's own type");
        }

        if (type.IsTupleType)
        {
            return ForTuple(members);
        }

        if (type.IsAbstract)
        {
            return Refuse(IsAbstract);
        }

        if (Pick(type, members, types) is not { } constructor)
        {
            return Refuse("give it one public constructor, or mark one [JsonConstructor]");
        }

        types.NoteUse(constructor);
        var choice = new ConstructorChoice { Constructor = constructor };
        List<ConstructorArgument> arguments = [];
        foreach (IParameterSymbol parameter in constructor.Parameters)
        {
            if (Match(parameter, members, types) is not { } member || choice._parameters.ContainsKey(member))
            {
                return Refuse(
                    $"its constructor's parameter '{parameter.Name}' matches no property; "
                    + "add one of that name and type, or mark a parameter [ToolService]");
            }

            types.NoteUse(parameter.Type);
            choice._parameters[member] = parameter;
            arguments.Add(ArgumentFor(parameter, member));
        }

        // "new" would have to set a required member again, over what the constructor made of it.
        bool takesRequiredMember = choice._parameters.Keys.Any(member => member.HasRequiredModifier);
        if (!types.CanAccess(constructor) || (takesRequiredMember && !choice.SetsRequiredMembers))
        {
            choice.Accessor = Accessors.For(constructor, site, types);
        }

        choice.Arguments = new EquatableArray<ConstructorArgument>(arguments);
        return choice;

        ConstructorChoice? Refuse(string advice)
        {
            types.Refuse(type, site, advice, Rule.NoConstructor);
            return null;
        }
    }

    public IParameterSymbol? ParameterFor(DataMember member) =>
        _parameters.TryGetValue(member, out IParameterSymbol? parameter) ? parameter : null;

    private static ConstructorChoice ForTuple(List<DataMember> elements)
    {
        IEnumerable<ConstructorArgument> arguments =
            elements.Select(element => new ConstructorArgument(Names.Escape(element.Symbol.Name), Fallback: ""));
        return new ConstructorChoice { Arguments = new EquatableArray<ConstructorArgument>(arguments) };
    }

    private static ConstructorArgument ArgumentFor(IParameterSymbol parameter, DataMember member)
    {
        string? source = member.MayBeRead ? Names.Escape(member.Symbol.Name) : null;
        string fallback = DefaultValue.Of(parameter)?.Code ?? "default";
        return new ConstructorArgument(source, $"({parameter.Type.Code()})({fallback})");
    }

    private static IMethodSymbol? Pick(INamedTypeSymbol type, List<DataMember> members, TypeParser types)
    {
        IMethodSymbol[] marked = [.. type.InstanceConstructors.Where(IsMarked)];
        if (marked.Length > 0)
        {
            return OnlyOne(marked);
        }

        IMethodSymbol[] candidates = CandidatesOf(type, types);
        IMethodSymbol? parameterless = candidates.FirstOrDefault(each => each.Parameters.IsEmpty);
        IMethodSymbol? other = OnlyOne([.. candidates.Where(each => !each.Parameters.IsEmpty)]);
        if (parameterless is null || other is null)
        {
            return parameterless ?? other;
        }

        // The constructor that every struct has would leave get-only properties at zero.
        bool prefersOther = type.IsValueType
            && parameterless.IsImplicitlyDeclared
            && other.Parameters.All(parameter => Match(parameter, members, types) is not null);
        return prefersOther ? other : parameterless;
    }

    private static bool IsMarked(IMethodSymbol constructor) =>
        constructor.Attribute(Symbols.Serialization, "JsonConstructorAttribute") is not null;

    private static IMethodSymbol? OnlyOne(IMethodSymbol[] candidates) => candidates.Length == 1 ? candidates[0] : null;

    /// <summary>The public constructors, or if there are none, those that generated code can call.</summary>
    private static IMethodSymbol[] CandidatesOf(INamedTypeSymbol type, TypeParser types)
    {
        IMethodSymbol[] visible =
            [.. type.InstanceConstructors.Where(each => each.DeclaredAccessibility == Accessibility.Public)];
        if (visible.Length > 0)
        {
            return visible;
        }

        return [.. type.InstanceConstructors.Where(each => types.CanAccess(each) && !each.IsImplicitlyDeclared)];
    }

    private static DataMember? Match(IParameterSymbol parameter, List<DataMember> members, TypeParser types)
    {
        if (parameter.RefKind is not (RefKind.None or RefKind.In))
        {
            return null;
        }

        return members
            .Where(member => string.Equals(member.Symbol.Name, parameter.Name, StringComparison.OrdinalIgnoreCase))
            .Where(member => member.IsData || member.Has("JsonIgnoreAttribute"))
            .OrderBy(member => member.Symbol.Name != parameter.Name)
            .FirstOrDefault(member => member.Type.TypeKind == TypeKind.Error || Converts(member.Type));

        bool Converts(ITypeSymbol type) =>
            types.Compilation.ClassifyConversion(type, parameter.Type) is { IsImplicit: true, IsUserDefined: false };
    }
}
