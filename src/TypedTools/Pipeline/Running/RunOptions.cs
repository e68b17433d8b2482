using System.Threading.Channels;

namespace TypedTools;

/// <summary>The settings of one run. One instance may serve many runs.</summary>
public sealed record RunOptions
{
    internal static RunOptions Default { get; } = new();

    /// <summary>What model names mean. By default, keys and base URLs come from the environment.</summary>
    public ProviderRegistry? Providers { get; init; }

    /// <summary>Where service parameters and tool classes come from.</summary>
    public IServiceProvider? Services { get; init; }

    /// <summary>Who the run is for. Tools and budgets are told; providers are not.</summary>
    public string? UserId { get; init; }

    /// <summary>Decides on calls that need approval. Without one, the run pauses.</summary>
    public Approver? Approver { get; init; }

    /// <summary>Sees each event, one at a time. Deltas come only in a streamed run.</summary>
    public Action<RunEvent>? OnEvent { get; init; }

    /// <summary>Wraps each request to a model, outermost first.</summary>
    public IReadOnlyList<ModelMiddleware> ModelMiddleware { get; init; } = [];

    /// <summary>Wraps each execution of a tool, outermost first.</summary>
    public IReadOnlyList<ToolMiddleware> ToolMiddleware { get; init; } = [];

    /// <summary>
    /// User messages that arrive during the run. Those waiting enter the history before the next request.
    /// </summary>
    public ChannelReader<Message>? Steering { get; init; }

    /// <summary>
    /// The shape that the final answer must have. <see cref="Conversation.Read{T}"/> then gives the value.
    /// </summary>
    public OutputFormat? Output { get; init; }

    /// <summary>
    /// How often an answer that does not fit <see cref="Output"/> is sent back with its errors. The default is 2.
    /// </summary>
    public int OutputRetries { get; init => field = Check.AtLeast(0, value); } = 2;

    /// <summary>How deep sub-agents may nest. The default is 5.</summary>
    public int MaxAgentDepth { get; init => field = Check.AtLeast(0, value); } = 5;

    /// <summary>What traces and metrics call the run.</summary>
    public string? AgentName { get; init; }

    /// <summary>Puts prompts, replies, arguments and results in traces. Media never goes there.</summary>
    public bool TraceContent { get; init; }

    /// <summary>The clock for time-outs and backoff.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>Returns these options with the <see cref="Output"/> of a type.</summary>
    /// <typeparam name="T">A <c>[StructuredOutput]</c> type.</typeparam>
    public RunOptions WithOutput<T>()
        where T : IStructuredOutput<T> => this with { Output = T.OutputFormat };
}
