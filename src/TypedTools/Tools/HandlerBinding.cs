namespace TypedTools;

/// <summary>The binding of a tool made from a schema. It promises its handler a JSON object, and no more.</summary>
internal sealed class HandlerBinding(ToolDefinition definition, ToolHandler? handler) : ToolBinding
{
    public override bool HasHandler => handler is not null;

    public static ToolResult? RequireObject(ReadOnlyMemory<byte> arguments)
    {
        bool isObject = JsonSyntax.IsObject(CallArguments.Normalize(arguments).Span);
        return isObject ? null : ToolResult.FromError("The arguments must be one complete JSON object.");
    }

    public override ToolResult? Validate(ReadOnlyMemory<byte> arguments) => RequireObject(arguments);

    public override ReadOnlyMemory<byte>? Normalize(ReadOnlyMemory<byte> arguments) =>
        CallArguments.Normalize(arguments);

    // The handler may be another framework's binder, or a remote server, with leniency and defaults of its own.
    public override ReadOnlyMemory<byte>[] ListReadings(ReadOnlyMemory<byte> arguments) =>
        SchemaReading.List(definition.Schema, CallArguments.Normalize(arguments));

    public override ValueTask<ToolResult> InvokeAsync(
        object? target,
        ReadOnlyMemory<byte> arguments,
        ToolContext context,
        CancellationToken cancellationToken)
    {
        if (handler is null)
        {
            throw new InvalidOperationException(
                $"The tool '{definition.Name}' has no handler. "
                + "A run pauses for the client to answer it with Decision.Result.");
        }

        if (Validate(arguments) is { } error)
        {
            return ValueTask.FromResult(error);
        }

        return handler(CallArguments.Normalize(arguments), context, cancellationToken);
    }
}
