namespace TypedTools;

/// <summary>
/// The code behind a tool. The loop goes by what a binding says of itself here, and never by its type.
/// </summary>
internal abstract class ToolBinding
{
    /// <summary>False when the client runs the tool.</summary>
    public virtual bool HasHandler => true;

    /// <summary>
    /// Whether a call makes calls of its own. It then has effects before it ends, and is never repeated.
    /// </summary>
    public virtual bool MakesCalls => false;

    /// <summary>For a tool whose call can pause half-way, the shape of the workflow that it resumes in.</summary>
    public virtual string? ResumableShape => null;

    /// <summary>
    /// Whether a call that succeeds ends the model's loop, and gives the conversation to another step.
    /// </summary>
    public virtual bool HandsOver => false;

    /// <summary>True only for a tool of the library's own that changes nothing.</summary>
    public virtual bool IsExemptFromApproval => false;

    /// <summary>Returns the error for bad arguments, or null. Nothing runs.</summary>
    public abstract ToolResult? Validate(ReadOnlyMemory<byte> arguments);

    /// <summary>Returns valid arguments as the tool will see them, or null if the binding cannot tell.</summary>
    /// <remarks>There is no default, since arguments as they were sent let a lenient spelling past a guard.</remarks>
    public abstract ReadOnlyMemory<byte>? Normalize(ReadOnlyMemory<byte> arguments);

    /// <summary>
    /// Each way in which the tool may read valid arguments, for a guard to judge. With none, it must ask.
    /// </summary>
    public virtual ReadOnlyMemory<byte>[] ListReadings(ReadOnlyMemory<byte> arguments) =>
        Normalize(arguments) is { } normal ? [normal] : [];

    /// <summary>Names the lazy tools that a successful call with these arguments makes callable, if any.</summary>
    public virtual string[]? FindTools(ReadOnlyMemory<byte> arguments) => null;

    /// <summary>
    /// Binds and runs. Bad arguments give an error result; <see cref="Tool"/> handles <see cref="ToolException"/>.
    /// </summary>
    public abstract ValueTask<ToolResult> InvokeAsync(
        object? target,
        ReadOnlyMemory<byte> arguments,
        ToolContext context,
        CancellationToken cancellationToken);
}
