using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>The names that a tool takes, on the wire and in its type.</summary>
internal static class ToolMembers
{
    public static IEnumerable<IMethodSymbol> ToolsOf(ITypeSymbol type) => type.GetMembers()
        .OfType<IMethodSymbol>()
        .Where(method => method.ToolAttribute() is not null);

    public static string ToolName(IMethodSymbol method) =>
        ToolSettings.Find(method, "Name") as string ?? DefaultToolName(method);

    public static string DefaultToolName(IMethodSymbol method) => Names.SnakeCase(Names.WithoutAsync(method.Name));

    /// <summary>Returns the name of the method's property, or null if something else has it.</summary>
    public static string? ClaimProperty(IMethodSymbol method, Problems problems)
    {
        string property = PropertyName(method);
        if (AdviceOnClash(method, property) is { } advice)
        {
            problems.Add(Rule.MemberClash, method.Location(), property, method.ContainingType.Name, advice);
            return null;
        }

        return property;
    }

    /// <summary>Whether a base class has a member of this name, or will have once its own code is generated.</summary>
    public static bool HidesInherited(INamedTypeSymbol type, string name, Compilation compilation)
    {
        return type.BaseType.AndBases()
            .Where(parent => parent.SpecialType == SpecialType.None)
            .Any(parent => HasVisibleMember(parent) || WillGenerate(parent, name));

        bool HasVisibleMember(ITypeSymbol parent) =>
            parent.GetMembers(name).Any(member => compilation.IsSymbolAccessibleWithin(member, type));
    }

    private static bool WillGenerate(ITypeSymbol type, string property) =>
        ToolsOf(type).Any(method => property == HostParser.SetPropertyOf(type) || property == PropertyName(method));

    private static string? AdviceOnClash(IMethodSymbol method, string property)
    {
        INamedTypeSymbol type = method.ContainingType;
        if (type.Declares(property) || type.TypeParameters.Any(parameter => parameter.Name == property))
        {
            return "rename that member or the method";
        }

        string stem = Names.WithoutAsync(method.Name);
        ISymbol? first = type.GetMembers(stem)
            .Concat(type.GetMembers(stem + "Async"))
            .FirstOrDefault(member => member.ToolAttribute() is not null && Names.WithoutAsync(member.Name) == stem);
        bool isFirst = first is null || SymbolEqualityComparer.Default.Equals(first, method);
        return isFirst ? null : "give the two tool methods different names";
    }

    // A member cannot have its type's name, so Search in SearchTool gives SearchTool.Tool.
    private static string PropertyName(IMethodSymbol method)
    {
        string name = Names.WithoutAsync(method.Name) + "Tool";
        return name == method.ContainingType.Name ? "Tool" : name;
    }
}
