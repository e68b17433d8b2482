namespace TypedTools;

/// <summary>The code behind a tool.</summary>
internal abstract class ToolBinding
{
    /// <summary>False when the client runs the tool.</summary>
    public virtual bool HasHandler => true;

    /// <summary>Returns the error for bad arguments, or null. Nothing runs.</summary>
    public abstract ToolResult? Validate(ReadOnlyMemory<byte> arguments);

    /// <summary>Returns valid arguments as the tool will see them.</summary>
    public virtual ReadOnlyMemory<byte> Normalize(ReadOnlyMemory<byte> arguments) => CallArguments.Normalize(arguments);

    /// <summary>
    /// Binds and runs. Bad arguments give an error result; <see cref="Tool"/> handles <see cref="ToolException"/>.
    /// </summary>
    public abstract ValueTask<ToolResult> InvokeAsync(
        object? target,
        ReadOnlyMemory<byte> arguments,
        ToolContext context,
        CancellationToken cancellationToken);
}
