using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Describes the types that generated code is added to.</summary>
internal static class HostParser
{
    // A source symbol belongs to one compilation, and all of a type's tools ask for the same answer.
    private static readonly ConditionalWeakTable<INamedTypeSymbol, StrongBox<ToolHost?>> Parsed = new();

    /// <summary>Returns null for a type that cannot be added to.</summary>
    public static ToolHost? Parse(INamedTypeSymbol type, Compilation compilation) => Parsed.GetValue(type, _ => new(ParseHost(type, compilation))).Value;

    public static PartialType? ParsePartial(INamedTypeSymbol type) => type.AndContainers().All(each => IsPartial(each) && WhyClosed(each) is null)
        ? new(type.ContainingNamespace.IsGlobalNamespace ? "" : type.ContainingNamespace.ToDisplayString(), new(type.AndContainers().Select(Declare)), type.Code())
        : null;

    public static bool IsPartial(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.All(reference => reference.GetSyntax() is TypeDeclarationSyntax declaration && declaration.Modifiers.Any(SyntaxKind.PartialKeyword));

    /// <summary>Why no other file can add to a type, even a partial one.</summary>
    public static string? WhyClosed(INamedTypeSymbol type) => type switch
    {
        { IsFileLocal: true } => "generated code lives in another file; replace 'file' with 'internal'",
        { IsExtension: true } => "it is an extension block; move the method out of it",
        { Name.Length: 0 } or { IsImplicitClass: true } or { IsScriptClass: true } => "it is not a declared type; move the method into a partial class",
        _ => null,
    };

    /// <summary>Why a type that can be added to cannot have tools.</summary>
    public static string? WhyNoTools(INamedTypeSymbol type) => type switch
    {
        { TypeKind: TypeKind.Interface } => "it is an interface; mark the methods of a class that implements it",
        { IsRefLikeType: true } => "a ref struct cannot be kept for later calls; make it a class",
        _ => null,
    };

    public static string FreeName(INamedTypeSymbol type, string name) =>
        Names.Unique(name, candidate => candidate != type.Name && !type.AndBases().Any(owner => owner.Declares(candidate)));

    /// <summary>A member cannot have its type's name.</summary>
    public static string SetPropertyOf(ITypeSymbol type) => type.Name == "Tools" ? "All" : "Tools";

    private static ToolHost? ParseHost(INamedTypeSymbol type, Compilation compilation)
    {
        if (WhyNoTools(type) is not null || ParsePartial(type) is not { } partial)
        {
            return null;
        }

        string property = SetPropertyOf(type);
        ITypeSymbol[] parents = [.. type.BaseType.AndBases().Where(parent => parent.SpecialType == SpecialType.None && HasGeneratedTools(parent))];
        return new(partial, type.IsStatic, type.IsValueType, type.Declares(property) ? null : property, FreeName(type, "SharedTools"))
        {
            HidesInheritedSet = ToolMembers.HidesInherited(type, property, compilation),
            Base = parents.FirstOrDefault()?.Code(),
            BaseNeedsInstance = parents.Any(parent => ToolMembers.ToolsOf(parent).Any(method => !method.IsStatic) || parent.GetMembers(SetPropertyOf(parent)).Any(member => !member.IsStatic)),
            Printing = type.IsRecord ? ParsePrinting(type) : null,
        };
    }

    private static bool HasGeneratedTools(ITypeSymbol type) =>
        type.Interfaces.Any(contract => contract.Is(Symbols.Ours, "IToolClass"))
        || (!type.DeclaringSyntaxReferences.IsEmpty && ToolMembers.ToolsOf(type).Any() && ParsePartial((INamedTypeSymbol)type) is not null);

    private static RecordPrinting? ParsePrinting(INamedTypeSymbol type)
    {
        if (type.GetMembers("PrintMembers").Any(member => !member.IsImplicitlyDeclared))
        {
            return null;
        }

        bool hasBase = type.BaseType is { IsRecord: true };
        IEnumerable<string> printed = type.GetMembers()
            .Where(member => member is { IsStatic: false, IsOverride: false, DeclaredAccessibility: Accessibility.Public } and (IFieldSymbol or IPropertySymbol { IsIndexer: false, GetMethod: not null }))
            .Select(member => member.Name);
        return new(hasBase ? "protected override" : type.IsSealed ? "private" : "protected virtual", hasBase, new(printed));
    }

    private static string Declare(INamedTypeSymbol type)
    {
        string keyword = type.TypeKind == TypeKind.Interface ? "interface" : type.IsRecord ? (type.IsValueType ? "record struct" : "record") : type.IsValueType ? "struct" : "class";
        IEnumerable<string> parameters = type.TypeParameters.Select(each => (each.Variance == VarianceKind.In ? "in " : each.Variance == VarianceKind.Out ? "out " : "") + each.Code());
        return $"partial {keyword} {Names.Escape(type.Name)}{(type.Arity == 0 ? "" : $"<{string.Join(", ", parameters)}>")}";
    }
}
