namespace TypedTools.Generator.Model;

/// <summary>
/// A <c>[Tool]</c> method. One with a mistake has no <paramref name="Method"/>, but keeps its property, so that its
/// users still compile.
/// </summary>
internal sealed record ToolModel(ToolEntry Entry, MethodModel? Method);

/// <summary>What the type's <c>Tools</c> needs to know of a tool.</summary>
internal sealed record ToolEntry(
    ToolHost Host,
    string ToolName,
    string Property,
    string Binding,
    bool IsStatic,
    bool HidesInherited,
    bool IsValid);

internal sealed record MethodModel(
    string Name,
    string Description,
    bool IsStrict,
    EquatableArray<Setting> Settings,
    EquatableArray<ParameterModel> Parameters,
    TypeTable Input,
    ResultModel Result,
    ExactCall? ExactCall);

/// <summary>An <c>[UnsafeAccessor]</c> to a method. It binds by signature, and calls virtually.</summary>
/// <param name="Method">The method's name in metadata.</param>
/// <param name="Returns">The return type.</param>
/// <param name="Parameters">The parameter list, which starts with the target.</param>
internal sealed record ExactCall(string Method, string Returns, string Parameters);

/// <summary>A property of the binding, and its value in C#.</summary>
internal sealed record Setting(string Name, string Value);

internal enum ParameterSource
{
    Model,
    Cancellation,
    Context,
    Services,
    Service,
}

/// <param name="Source">Who supplies it.</param>
/// <param name="Type">Its type in C#.</param>
/// <param name="Operand">The field that holds the model's argument, or the C# for a service's key.</param>
/// <param name="IsOptional">Whether a service may be absent.</param>
/// <param name="IsByReference">Whether it is passed with <c>in</c>.</param>
internal sealed record ParameterModel(
    ParameterSource Source,
    string Type,
    string? Operand = null,
    bool IsOptional = false,
    bool IsByReference = false)
{
    /// <summary>A span is read as an array or a string, which another overload of the method might take.</summary>
    public bool IsSpan { get; init; }
}

internal enum Awaiting
{
    None,
    Task,
    ValueTask,
    AsyncEnumerable,
}

internal enum ResultKind
{
    Nothing,
    Text,
    Result,
    Part,
    Parts,
    Value,
}

internal sealed record ResultModel(Awaiting Awaiting, ResultKind Kind, string Type, TypeTable? Output = null);

/// <summary>A <c>[StructuredOutput]</c> type. One with a mistake has no <paramref name="Input"/>.</summary>
internal sealed record StructuredOutputModel(
    PartialType Type,
    string Name,
    string Description,
    string Holder,
    TypeTable? Input);
