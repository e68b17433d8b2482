namespace TypedTools;

/// <summary>
/// Something that a model can call. It is immutable and safe to share; the <c>With</c> methods return copies.
/// </summary>
public sealed partial class Tool : IToolSource
{
    internal Tool(ToolDefinition definition, ToolBinding binding, object? target = null)
    {
        Definition = definition;
        Binding = binding;
        Target = target;
    }

    /// <summary>The name that the model calls it by.</summary>
    public string Name => Definition.Name;

    /// <summary>What the model is told that it does.</summary>
    public string Description => Definition.Description;

    /// <summary>The JSON Schema (2020-12) of its arguments, as UTF-8.</summary>
    public ReadOnlyMemory<byte> Schema => Definition.Schema;

    /// <summary>Whether providers are asked to hold the model to the schema.</summary>
    public bool IsStrict => Definition.Strict;

    /// <summary>The JSON Schema of <see cref="ToolResult.Json"/>, or empty if the result has no fixed shape.</summary>
    public ReadOnlyMemory<byte> OutputSchema { get; internal set; }

    /// <summary>How often one run may call it, or null for no limit.</summary>
    public int? MaxCalls { get; internal set; }

    /// <summary>Whether some or all of its calls need approval. <see cref="NeedsApproval"/> says which.</summary>
    public bool RequiresApproval => ApprovalRule is not null;

    /// <summary>How long a call may take, or null for no limit.</summary>
    public TimeSpan? Timeout { get; internal set; }

    /// <summary>Whether the model sees it only after looking it up.</summary>
    public bool IsLazy { get; internal set; }

    /// <summary>What it does to the world.</summary>
    public ToolHints Hints { get; internal set; }

    /// <summary>False for a tool that the client runs.</summary>
    public bool HasHandler => Binding.HasHandler;

    internal ToolDefinition Definition { get; private set; }

    internal ToolBinding Binding { get; }

    internal object? Target { get; }

    internal Func<ReadOnlyMemory<byte>, bool>? ApprovalRule { get; set; }

    internal Func<ToolResult, string>? Summarizer { get; private set; }

    /// <summary>Makes a tool at run time.</summary>
    /// <param name="name">Any name. One that a provider rejects is mapped to a legal name and back.</param>
    /// <param name="description">What the model is told that it does.</param>
    /// <param name="schema">A JSON Schema object as UTF-8. The handler checks the arguments against it.</param>
    /// <param name="handler">What runs. Without one, a run pauses so that the client can answer.</param>
    /// <exception cref="ArgumentException">The name is blank, or the schema is not a JSON object.</exception>
    public static Tool FromSchema(
        string name,
        string description,
        ReadOnlyMemory<byte> schema,
        ToolHandler? handler = null)
    {
        ToolDefinition definition = Define(name, description, schema);
        return new Tool(definition, new HandlerBinding(definition, handler));
    }

    /// <summary>
    /// Checks the arguments and runs the tool. Limits, approval and the time-out are left to the caller, which is
    /// usually a run.
    /// </summary>
    /// <returns>
    /// The tool's result, or an error result for bad arguments, a <see cref="ToolException"/>, or a result that could
    /// not be written or summarized. Any other exception is thrown.
    /// </returns>
    public ValueTask<ToolResult> InvokeAsync(
        ReadOnlyMemory<byte> arguments,
        ToolContext? context = null,
        CancellationToken cancellationToken = default)
    {
        try
        {
            context ??= ToolContext.Empty;
            ValueTask<ToolResult> running = Binding.InvokeAsync(Target, arguments, context, cancellationToken);
            if (running.IsCompletedSuccessfully && Summarizer is null && !cancellationToken.IsCancellationRequested)
            {
                return running;
            }

            return FinishAsync(running, cancellationToken);
        }
        catch (ToolException failure)
        {
            return ValueTask.FromResult(ToolResult.FromError(failure.Message));
        }
    }

    /// <summary>Checks the arguments without running the tool.</summary>
    /// <returns>The error that <see cref="InvokeAsync"/> would give for them, or null if they pass.</returns>
    public ToolResult? Validate(ReadOnlyMemory<byte> arguments) => Binding.Validate(arguments);

    /// <summary>
    /// Whether a call with these arguments, which have passed <see cref="Validate"/>, needs approval.
    /// </summary>
    public bool NeedsApproval(ReadOnlyMemory<byte> arguments) => ApprovalRule?.Invoke(arguments) ?? false;

    /// <inheritdoc/>
    public override string ToString() => $"tool '{Name}'";

    ValueTask<IReadOnlyList<Tool>> IToolSource.GetToolsAsync(CancellationToken cancellationToken) => new([this]);

    /// <summary>Checks and copies what the model is told about a tool that is made at run time.</summary>
    internal static ToolDefinition Define(string name, string description, ReadOnlyMemory<byte> schema)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(description);
        return new ToolDefinition(name, description, CopySchema(name, schema), strict: false);
    }

    /// <summary>Whether both run the same code on the same object, whatever their names and settings.</summary>
    internal bool RunsSameCodeAs(Tool other) =>
        ReferenceEquals(Binding, other.Binding) && ReferenceEquals(Target, other.Target);

    private static byte[] CopySchema(string name, ReadOnlyMemory<byte> schema)
    {
        if (!JsonSyntax.IsObject(schema.Span))
        {
            throw new ArgumentException(
                $"The schema of the tool '{name}' must be one UTF-8 JSON object.",
                nameof(schema));
        }

        return schema.ToArray();
    }

    private static ToolResult Summarize(ToolResult result, Func<ToolResult, string> summarize)
    {
        try
        {
            return result.WithSummary(summarize(result));
        }
        catch (Exception failure)
        {
            // The whole result is no fallback: the summary may be there to keep it from the model.
            return ToolResult.Undelivered("summarized", failure);
        }
    }

    private async ValueTask<ToolResult> FinishAsync(ValueTask<ToolResult> running, CancellationToken cancellationToken)
    {
        try
        {
            ToolResult result = await running.ConfigureAwait(false);
            if (result is { DeliveryFailure: OperationCanceledException })
            {
                // An iterator notices its token while its items are written.
                cancellationToken.ThrowIfCancellationRequested();
            }

            return Summarizer is not null && result is { IsError: false } ? Summarize(result, Summarizer) : result;
        }
        catch (ToolException failure)
        {
            return ToolResult.FromError(failure.Message);
        }
    }
}
