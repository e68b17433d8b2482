using Microsoft.CodeAnalysis;

namespace TypedTools.Generator.Parsing;

/// <summary>Tells when a call in C# might reach another overload than the marked method.</summary>
/// <remarks>
/// Of the overloads it asks only for names, modifiers and the names of attributes. The generator's cache does not
/// watch the rest of another tool's signature.
/// </remarks>
internal static class OverloadRisk
{
    // Arguments of exactly a method's own types make it the best of its overloads, except in these cases.
    public static bool Exists(IMethodSymbol method)
    {
        if (method.IsOverride)
        {
            return HasOverloadsOfOverride(method);
        }

        IReadOnlyList<ISymbol> namesakes = method.ContainingType.GetMembers(method.Name);
        return namesakes.Count > 1 && (namesakes.Any(HasPriority) || method.Parameters.Any(IsPassedInexactly));
    }

    // C# ranks an override as its first declaration, below any overload in a more derived class.
    private static bool HasOverloadsOfOverride(IMethodSymbol method)
    {
        int declarations = 1 + method.Overridden().Count();
        int namesakes = method.ContainingType.AndBases().Sum(type => type.GetMembers(method.Name).Length);
        return namesakes > declarations;
    }

    private static bool HasPriority(ISymbol member) =>
        member.Attribute("System.Runtime.CompilerServices", "OverloadResolutionPriorityAttribute") is not null;

    private static bool IsPassedInexactly(IParameterSymbol parameter)
    {
        ITypeSymbol type = parameter.Type;
        bool isNullableToken = type.IsNullableValue() && type.WithoutNullable().IsCancellationToken();
        return isNullableToken || parameter.RefKind == RefKind.In;
    }
}
