using Microsoft.CodeAnalysis;

namespace TypedTools.Generator.Parsing;

/// <summary>Finds the other declarations of a method: those that it overrides or implements.</summary>
internal static class InheritedMethods
{
    /// <summary>The methods that it overrides, nearest first, and then those that it or they implement.</summary>
    public static IReadOnlyList<IMethodSymbol> Of(IMethodSymbol method)
    {
        List<IMethodSymbol> overridden = [.. method.Overridden()];
        List<IMethodSymbol> implemented = ImplementedBy([method, .. overridden]);
        if (implemented.Count == 0)
        {
            return overridden;
        }

        return [.. overridden, .. ExplicitImplementations(method.ContainingType, implemented), .. implemented];
    }

    // Each base class is asked, since one may add an interface to a method that it only inherits.
    private static List<IMethodSymbol> ImplementedBy(IMethodSymbol[] overrides)
    {
        IMethodSymbol nearest = overrides[0];
        List<IMethodSymbol> implemented = [];
        foreach (ITypeSymbol type in nearest.ContainingType.AndBases())
        {
            IEnumerable<IMethodSymbol> namesakes = type.AllInterfaces
                .SelectMany(contract => contract.GetMembers(nearest.Name))
                .OfType<IMethodSymbol>();
            foreach (IMethodSymbol member in namesakes)
            {
                ISymbol? implementation = type.FindImplementationForInterfaceMember(member);
                if (IsAmong(implementation, overrides) && !IsAmong(member, implemented))
                {
                    implemented.Add(member);
                }
            }
        }

        return implemented;
    }

    // A base class or a derived interface may have given the member a body, which the method takes the place of.
    private static IEnumerable<IMethodSymbol> ExplicitImplementations(ITypeSymbol type, List<IMethodSymbol> members) =>
        type.BaseType.AndBases()
            .Concat(type.AllInterfaces)
            .Where(owner => !owner.AllInterfaces.IsEmpty)
            .SelectMany(owner => owner.GetMembers())
            .OfType<IMethodSymbol>()
            .Where(method => method.ExplicitInterfaceImplementations.Any(member => IsAmong(member, members)));

    private static bool IsAmong(ISymbol? symbol, IEnumerable<ISymbol?> symbols) =>
        symbols.Contains(symbol, SymbolEqualityComparer.Default);
}
