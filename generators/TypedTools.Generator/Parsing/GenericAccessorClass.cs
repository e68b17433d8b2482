using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>The class that holds an accessor to a member of a generic type, which is called the owner.</summary>
/// <remarks>
/// The runtime demands that it have as many type parameters as the owner, in the same order. Those of the types around
/// it count, so it cannot always be declared in the host.
/// </remarks>
internal sealed class GenericAccessorClass
{
    private readonly ITypeParameterSymbol[] _parameters;
    private readonly ITypeSymbol[] _arguments;
    private readonly AccessorHome? _home;
    private readonly int _inheritedCount;
    private readonly List<string> _names;

    private GenericAccessorClass(INamedTypeSymbol owner, ITypeParameterSymbol[] inherited, AccessorHome? home)
    {
        _parameters = ParametersOf(owner);
        _arguments = ArgumentsOf(owner);
        _home = home;
        _inheritedCount = inherited.Length;
        _names = [.. inherited.Select(parameter => parameter.Name)];
        foreach (ITypeParameterSymbol parameter in _parameters.Skip(_inheritedCount))
        {
            _names.Add(Names.Unique(parameter.Name, name => !_names.Contains(name)));
        }
    }

    /// <summary>Finds the innermost place for it that can see the named types, or returns null.</summary>
    public static GenericAccessorClass? Place(INamedTypeSymbol owner, ITypeSymbol[] named, TypeParser types)
    {
        ITypeParameterSymbol[] ofHost = ParametersOf(types.Host);
        if (StartsWith(ArgumentsOf(owner), ofHost))
        {
            return new GenericAccessorClass(owner, ofHost, home: null);
        }

        foreach (INamedTypeSymbol container in types.Host.AndContainers().Reverse())
        {
            if (AsSeenBy(owner, container) is { } constructed && SeesAll(container))
            {
                var home = new AccessorHome(HostParser.ParsePartial(container), Qualifier: constructed.Code() + ".");
                return new GenericAccessorClass(owner, ParametersOf(container), home);
            }
        }

        var file = new AccessorHome(Type: null, Qualifier: "global::");
        return SeesAll(types.Compilation.Assembly) ? new GenericAccessorClass(owner, inherited: [], file) : null;

        bool SeesAll(ISymbol place) => named.All(type => types.Compilation.IsSymbolAccessibleWithin(type, place));
    }

    /// <summary>The C# for a type in the owner's declaration, with this class's names for the parameters.</summary>
    public string Spell(ITypeSymbol type) =>
        string.Concat(type.ToDisplayParts(SymbolDisplayFormat.FullyQualifiedFormat).Select(Spell));

    public Generics ToGenerics()
    {
        ITypeParameterSymbol[] own = [.. _parameters.Skip(_inheritedCount)];
        IEnumerable<string> arguments = _arguments.Skip(_inheritedCount).Select(type => type.Code());
        return new Generics(
            Parameters: InAngleBrackets([.. own.Select(Spell)]),
            Constraints: string.Concat(own.Select(ConstraintsOf)),
            Arguments: InAngleBrackets([.. arguments]),
            _home);
    }

    /// <summary>The container with the type arguments that give it the owner's, or null if none do.</summary>
    private static INamedTypeSymbol? AsSeenBy(INamedTypeSymbol owner, INamedTypeSymbol container)
    {
        if (StartsWith(ArgumentsOf(owner), ParametersOf(container)))
        {
            return container;
        }

        return owner.AndContainers()
            .FirstOrDefault(each => SymbolEqualityComparer.Default.Equals(each.OriginalDefinition, container));
    }

    private static bool StartsWith(ITypeSymbol[] arguments, ITypeSymbol[] first) =>
        arguments.Take(first.Length).SequenceEqual<ISymbol>(first, SymbolEqualityComparer.Default);

    private static ITypeParameterSymbol[] ParametersOf(INamedTypeSymbol type) =>
        [.. type.OriginalDefinition.AndContainers().SelectMany(each => each.TypeParameters)];

    private static ITypeSymbol[] ArgumentsOf(INamedTypeSymbol type) =>
        [.. type.AndContainers().SelectMany(each => each.TypeArguments)];

    private static string InAngleBrackets(string[] names) =>
        names.Length == 0 ? "" : "<" + string.Join(", ", names) + ">";

    private string Spell(SymbolDisplayPart part)
    {
        int index = Array.FindIndex(_parameters, each => SymbolEqualityComparer.Default.Equals(each, part.Symbol));
        return index < 0 ? part.ToString() : Names.Escape(_names[index]);
    }

    private string ConstraintsOf(ITypeParameterSymbol parameter)
    {
        List<string> constraints = parameter switch
        {
            { HasUnmanagedTypeConstraint: true } => ["unmanaged"],
            { HasValueTypeConstraint: true } => ["struct"],
            { HasReferenceTypeConstraint: true } => ["class"],
            _ => [],
        };
        constraints.AddRange(parameter.ConstraintTypes.Select(Spell));
        if (parameter.HasConstructorConstraint)
        {
            constraints.Add("new()");
        }

        return constraints.Count == 0 ? "" : $" where {Spell(parameter)} : " + string.Join(", ", constraints);
    }
}
