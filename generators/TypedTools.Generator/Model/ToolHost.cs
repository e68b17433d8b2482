namespace TypedTools.Generator.Model;

/// <summary>A type that generated code adds to.</summary>
/// <param name="Namespace">Empty for the global one.</param>
/// <param name="Declarations">Such as <c>partial class Shop</c>, outermost first.</param>
/// <param name="Name">Its full name in C#.</param>
internal sealed record PartialType(string Namespace, EquatableArray<string> Declarations, string Name);

/// <summary>A type that declares tools.</summary>
/// <param name="Type">Where the code goes.</param>
/// <param name="IsStatic">Whether it is a static class.</param>
/// <param name="IsStruct">Whether it is a struct.</param>
/// <param name="SetProperty">The name of the property with all its tools, or null if a member has taken it.</param>
/// <param name="Holder">A free name for the class that keeps a static set.</param>
internal sealed record ToolHost(PartialType Type, bool IsStatic, bool IsStruct, string? SetProperty, string Holder)
{
    public bool HidesInheritedSet { get; init; }

    /// <summary>The nearest base class with tools.</summary>
    public string? Base { get; init; }

    public bool BaseNeedsInstance { get; init; }

    public RecordPrinting? Printing { get; init; }

    /// <summary>The ids of the warnings for naming the base class and the printed members.</summary>
    public EquatableArray<string> Warnings { get; init; }
}

/// <summary>What a record's <c>ToString</c> prints, which would otherwise come to include its tools.</summary>
internal sealed record RecordPrinting(string Modifiers, bool HasBase, EquatableArray<string> Members);
