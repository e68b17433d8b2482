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
    public static ToolHost? Parse(INamedTypeSymbol type, Compilation compilation) =>
        Parsed.GetValue(type, _ => new StrongBox<ToolHost?>(ParseHost(type, compilation))).Value;

    public static PartialType? ParsePartial(INamedTypeSymbol type)
    {
        if (!type.AndContainers().All(each => IsPartial(each) && WhyClosed(each) is null))
        {
            return null;
        }

        INamespaceSymbol space = type.ContainingNamespace;
        return new PartialType(
            Namespace: space.IsGlobalNamespace ? "" : space.ToDisplayString(),
            Declarations: new EquatableArray<string>(type.AndContainers().Select(Declare)),
            Name: type.Code());
    }

    public static bool IsPartial(INamedTypeSymbol type) => type.DeclaringSyntaxReferences.All(reference =>
        reference.GetSyntax() is TypeDeclarationSyntax part && part.Modifiers.Any(SyntaxKind.PartialKeyword));

    /// <summary>Why no other file can add to a type, even a partial one.</summary>
    public static string? WhyClosed(INamedTypeSymbol type) => type switch
    {
        { IsFileLocal: true } => "generated code lives in another file; replace 'file' with 'internal'",
        { IsExtension: true } => "it is an extension block; move the method out of it",
        { Name.Length: 0 } or { IsImplicitClass: true } or { IsScriptClass: true } =>
            "it is not a declared type; move the method into a partial class",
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
        Names.Unique(name, candidate => IsFree(type, candidate));

    /// <summary>A member cannot have its type's name.</summary>
    public static string SetPropertyOf(ITypeSymbol type) => type.Name == "Tools" ? "All" : "Tools";

    private static bool IsFree(INamedTypeSymbol type, string name) =>
        name != type.Name && !type.AndBases().Any(owner => owner.Declares(name));

    private static ToolHost? ParseHost(INamedTypeSymbol type, Compilation compilation)
    {
        if (WhyNoTools(type) is not null || ParsePartial(type) is not { } partial)
        {
            return null;
        }

        string property = SetPropertyOf(type);
        ITypeSymbol[] parents = type.BaseType.AndBases()
            .Where(parent => parent.SpecialType == SpecialType.None && HasGeneratedTools(parent))
            .ToArray();
        return new ToolHost(
            Type: partial,
            IsStatic: type.IsStatic,
            IsStruct: type.IsValueType,
            SetProperty: type.Declares(property) ? null : property,
            Holder: FreeName(type, "SharedTools"))
        {
            HidesInheritedSet = ToolMembers.HidesInherited(type, property, compilation),
            Base = parents.FirstOrDefault()?.Code(),
            BaseNeedsInstance = parents.Any(NeedsInstance),
            Printing = type.IsRecord ? ParsePrinting(type) : null,
            Warnings = WarningsOf(type, parents.FirstOrDefault()),
        };
    }

    private static EquatableArray<string> WarningsOf(INamedTypeSymbol type, ITypeSymbol? parent)
    {
        var ids = new SortedSet<string>(StringComparer.Ordinal);
        UsageWarnings.Collect(parent, ids);
        IEnumerable<ISymbol> printed = type.IsRecord ? PrintedMembers(type) : [];
        foreach (ISymbol member in printed)
        {
            UsageWarnings.Collect(member, ids);
        }

        return new EquatableArray<string>(ids);
    }

    public static bool HasGeneratedTools(ITypeSymbol type)
    {
        if (type.Interfaces.Any(contract => contract.Is(Symbols.Ours, "IToolClass")))
        {
            return true;
        }

        bool isInSource = !type.DeclaringSyntaxReferences.IsEmpty;
        return isInSource && ToolMembers.ToolsOf(type).Any() && ParsePartial((INamedTypeSymbol)type) is not null;
    }

    private static bool NeedsInstance(ITypeSymbol type) =>
        ToolMembers.ToolsOf(type).Any(method => !method.IsStatic)
        || type.GetMembers(SetPropertyOf(type)).Any(member => !member.IsStatic);

    private static RecordPrinting? ParsePrinting(INamedTypeSymbol type)
    {
        if (type.GetMembers("PrintMembers").Any(member => !member.IsImplicitlyDeclared))
        {
            return null;
        }

        string modifiers = type switch
        {
            { BaseType.IsRecord: true } => "protected override",
            { IsSealed: true } => "private",
            _ => "protected virtual",
        };
        IEnumerable<string> printed = PrintedMembers(type).Select(member => member.Name);
        bool hasBase = type.BaseType is { IsRecord: true };
        return new RecordPrinting(modifiers, hasBase, new EquatableArray<string>(printed));
    }

    private static IEnumerable<ISymbol> PrintedMembers(INamedTypeSymbol type) =>
        type.GetMembers().Where(member => IsPrinted(member) && !UsageWarnings.IsErrorIn(type, member));

    private static bool IsPrinted(ISymbol member) =>
        member is { IsStatic: false, IsOverride: false, DeclaredAccessibility: Accessibility.Public }
        && member is IFieldSymbol or IPropertySymbol { IsIndexer: false, GetMethod: not null };

    private static string Declare(INamedTypeSymbol type)
    {
        string keyword = type switch
        {
            { TypeKind: TypeKind.Interface } => "interface",
            { IsRecord: true, IsValueType: true } => "record struct",
            { IsRecord: true } => "record",
            { IsValueType: true } => "struct",
            _ => "class",
        };
        string declaration = $"partial {keyword} {Names.Escape(type.Name)}";
        if (type.Arity == 0)
        {
            return declaration;
        }

        string parameters = string.Join(", ", type.TypeParameters.Select(DeclareParameter));
        return $"{declaration}<{parameters}>";
    }

    private static string DeclareParameter(ITypeParameterSymbol parameter) => parameter.Variance switch
    {
        VarianceKind.In => "in " + parameter.Code(),
        VarianceKind.Out => "out " + parameter.Code(),
        _ => parameter.Code(),
    };
}
