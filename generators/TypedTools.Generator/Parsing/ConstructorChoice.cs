using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>The constructor that makes an argument, and the member that feeds each of its parameters.</summary>
internal sealed class ConstructorChoice
{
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
        if (type.IsTupleType)
        {
            return members.Count < 2
                ? Refuse("a tuple needs two elements; use the element's own type")
                : new() { Arguments = new(members.Select(member => new ConstructorArgument(Names.Escape(member.Symbol.Name), ""))) };
        }

        if (type.IsAbstract)
        {
            return Refuse("it is abstract; list its cases with [JsonDerivedType], use a concrete type, or mark a parameter [ToolService]");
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
                return Refuse($"its constructor's parameter '{parameter.Name}' matches no property; add one of that name and type, or mark a parameter [ToolService]");
            }

            choice._parameters[member] = parameter;
            string fallback = $"({parameter.Type.Code()})({DefaultValue.Of(parameter)?.Code ?? "default"})";
            arguments.Add(new(member.MayBeRead ? Names.Escape(member.Symbol.Name) : null, fallback));
        }

        // "new" would have to set a required member again, over what the constructor made of it.
        bool takesRequiredMember = choice._parameters.Keys.Any(member => member.HasRequiredModifier);
        if (!types.CanAccess(constructor) || (takesRequiredMember && !choice.SetsRequiredMembers))
        {
            choice.Accessor = Accessors.For(constructor);
        }

        choice.Arguments = new(arguments);
        return choice;

        ConstructorChoice? Refuse(string advice)
        {
            types.Refuse(type, site, advice, Rule.NoConstructor);
            return null;
        }
    }

    public IParameterSymbol? ParameterFor(DataMember member) => _parameters.TryGetValue(member, out IParameterSymbol? parameter) ? parameter : null;

    private static IMethodSymbol? Pick(INamedTypeSymbol type, List<DataMember> members, TypeParser types)
    {
        IMethodSymbol[] marked = [.. type.InstanceConstructors.Where(each => each.Attribute(Symbols.Serialization, "JsonConstructorAttribute") is not null)];
        if (marked.Length > 0)
        {
            return marked.Length == 1 ? marked[0] : null;
        }

        IMethodSymbol[] visible = [.. type.InstanceConstructors.Where(each => each.DeclaredAccessibility == Accessibility.Public)];
        visible = visible.Length > 0 ? visible : [.. type.InstanceConstructors.Where(each => types.CanAccess(each) && !each.IsImplicitlyDeclared)];
        IMethodSymbol? parameterless = visible.FirstOrDefault(each => each.Parameters.IsEmpty);
        IMethodSymbol[] others = [.. visible.Where(each => !each.Parameters.IsEmpty)];

        // The constructor that every struct has would leave get-only properties at zero.
        bool prefersOther = parameterless is null
            || (type.IsValueType && parameterless.IsImplicitlyDeclared && others.Length == 1 && others[0].Parameters.All(parameter => Match(parameter, members, types) is not null));
        return !prefersOther ? parameterless : others.Length == 1 ? others[0] : null;
    }

    private static DataMember? Match(IParameterSymbol parameter, List<DataMember> members, TypeParser types) => members
        .Where(member => string.Equals(member.Symbol.Name, parameter.Name, StringComparison.OrdinalIgnoreCase) && (member.IsData || member.Has("JsonIgnoreAttribute")))
        .OrderBy(member => member.Symbol.Name != parameter.Name)
        .FirstOrDefault(member => parameter.RefKind is RefKind.None or RefKind.In
            && (member.Type.TypeKind == TypeKind.Error || types.Compilation.ClassifyConversion(member.Type, parameter.Type) is { IsImplicit: true, IsUserDefined: false }));
}
