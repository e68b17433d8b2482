using Microsoft.CodeAnalysis;

namespace TypedTools.Generator.Parsing;

/// <summary>What the compiler says when generated code names something obsolete or experimental.</summary>
internal static class UsageWarnings
{
    private const string Obsolete = "CS0612";
    private const string ObsoleteWithMessage = "CS0618";

    /// <summary>Adds the ids of the warnings for naming a symbol, and all that its name is made of.</summary>
    public static void Collect(ISymbol? symbol, ISet<string> ids)
    {
        if (symbol is null or ITypeSymbol { SpecialType: not SpecialType.None })
        {
            return;
        }

        CollectStated(symbol, ids);
        CollectStated(symbol.ContainingModule, ids);
        CollectStated(symbol.ContainingAssembly, ids);
        foreach (ISymbol part in PartsOf(symbol))
        {
            Collect(part, ids);
        }

        foreach (ISymbol member in MembersUsedWith(symbol))
        {
            CollectStated(member, ids);
        }
    }

    /// <summary>Whether naming a symbol inside a type is an error that no pragma can silence.</summary>
    public static bool IsErrorIn(INamedTypeSymbol host, ISymbol symbol) =>
        MentionsForbidden(symbol) && !host.AndContainers().Any(IsObsolete);

    private static bool MentionsForbidden(ISymbol symbol) =>
        symbol.IsForbidden() || PartsOf(symbol).Any(MentionsForbidden);

    private static bool IsObsolete(ISymbol symbol) => symbol.Attribute("System", "ObsoleteAttribute") is not null;

    // The compiler judges the use of an override by the member that it overrides.
    private static IEnumerable<ISymbol> PartsOf(ISymbol symbol)
    {
        IEnumerable<ISymbol> parts = symbol switch
        {
            IArrayTypeSymbol array => [array.ElementType],
            INamedTypeSymbol named => named.TypeArguments.Where(argument => argument is not ITypeParameterSymbol),
            IMethodSymbol { OverriddenMethod: { } method } => [method],
            IPropertySymbol { OverriddenProperty: { } property } => [property],
            _ => [],
        };
        return symbol.ContainingType is { } container ? parts.Append(container) : parts;
    }

    // A default or a service's key may name any member of an enum. A converter or a collection is made with new().
    private static IEnumerable<ISymbol> MembersUsedWith(ISymbol symbol) => symbol switch
    {
        INamedTypeSymbol { TypeKind: TypeKind.Enum } type => type.GetMembers(),
        INamedTypeSymbol type => type.InstanceConstructors.Where(constructor => constructor.Parameters.IsEmpty),
        _ => [],
    };

    private static void CollectStated(ISymbol? symbol, ISet<string> ids)
    {
        foreach (AttributeData attribute in symbol?.GetAttributes() ?? [])
        {
            if (IdOf(attribute) is { Length: > 0 } id)
            {
                ids.Add(id);
            }
        }
    }

    private static string? IdOf(AttributeData attribute)
    {
        if (attribute.AttributeClass.Is("System.Diagnostics.CodeAnalysis", "ExperimentalAttribute"))
        {
            return attribute.Argument() as string;
        }

        if (!attribute.AttributeClass.Is("System", "ObsoleteAttribute"))
        {
            return null;
        }

        if (attribute.Named("DiagnosticId") is string { Length: > 0 } id)
        {
            return id;
        }

        return attribute.Argument() is null ? Obsolete : ObsoleteWithMessage;
    }
}
