using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>The names that a tool takes, on the wire and in its type.</summary>
internal static class ToolMembers
{
    public static IEnumerable<IMethodSymbol> ToolsOf(ITypeSymbol type) => type.GetMembers().OfType<IMethodSymbol>().Where(method => method.ToolAttribute() is not null);

    public static string ToolName(IMethodSymbol method) => ToolSettings.Find(method, "Name") as string ?? Names.SnakeCase(Names.WithoutAsync(method.Name));

    /// <summary>Returns the name of the method's property, or null if something else has it.</summary>
    public static string? ClaimProperty(IMethodSymbol method, Problems problems)
    {
        INamedTypeSymbol type = method.ContainingType;
        string property = PropertyName(method);
        string stem = Names.WithoutAsync(method.Name);
        if (type.Declares(property) || type.TypeParameters.Any(parameter => parameter.Name == property))
        {
            problems.Add(Rule.MemberClash, method.Location(), property, type.Name, "rename that member or the method");
            return null;
        }

        ISymbol first = type.GetMembers(stem).Concat(type.GetMembers(stem + "Async")).FirstOrDefault(member => member.ToolAttribute() is not null && Names.WithoutAsync(member.Name) == stem) ?? method;
        if (!SymbolEqualityComparer.Default.Equals(first, method))
        {
            problems.Add(Rule.MemberClash, method.Location(), property, type.Name, "give the two tool methods different names");
            return null;
        }

        return property;
    }

    /// <summary>Whether a base class has a member of this name, or will have once its own code is generated.</summary>
    public static bool HidesInherited(INamedTypeSymbol type, string name, Compilation compilation) => type.BaseType.AndBases().Any(parent =>
        parent.SpecialType == SpecialType.None
        && (parent.GetMembers(name).Any(member => compilation.IsSymbolAccessibleWithin(member, type))
            || ToolsOf(parent).Any(method => name == HostParser.SetPropertyOf(parent) || name == PropertyName(method))));

    // A member cannot have its type's name, so Search in SearchTool gives SearchTool.Tool.
    private static string PropertyName(IMethodSymbol method) => Names.WithoutAsync(method.Name) + "Tool" is var name && name != method.ContainingType.Name ? name : "Tool";
}
