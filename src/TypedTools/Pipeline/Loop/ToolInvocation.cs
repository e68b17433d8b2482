namespace TypedTools;

/// <summary>Wraps each execution of a tool, after its arguments, limits and approval have passed. It may answer by itself.</summary>
/// <param name="invocation">The call, and the way on to the tool.</param>
/// <param name="cancellationToken">Ends the call.</param>
public delegate ValueTask<ToolResult> ToolMiddleware(ToolInvocation invocation, CancellationToken cancellationToken);

/// <summary>A call on its way through <see cref="ToolMiddleware"/> to its tool.</summary>
public sealed class ToolInvocation
{
    private readonly IReadOnlyList<ToolMiddleware> _chain;
    private readonly int _next;

    internal ToolInvocation(Tool tool, ToolCall call, ToolContext context, IReadOnlyList<ToolMiddleware> chain, int next)
    {
        Tool = tool;
        Call = call;
        Context = context;
        _chain = chain;
        _next = next;
    }

    /// <summary>The tool.</summary>
    public Tool Tool { get; }

    /// <summary>The call. Middleware cannot change it, so what was approved is what runs.</summary>
    public ToolCall Call { get; }

    /// <summary>What the tool will be given.</summary>
    public ToolContext Context { get; }

    /// <summary>Runs the rest of the middleware, and the tool.</summary>
    public ValueTask<ToolResult> ProceedAsync(CancellationToken cancellationToken) => ProceedAsync(Context, cancellationToken);

    /// <summary>Runs the rest with another context, as in <c>invocation.Context with { Services = scope.ServiceProvider }</c>.</summary>
    public ValueTask<ToolResult> ProceedAsync(ToolContext context, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(context);

        // A context that was made afresh must not cut a sub-agent loose from the run's limits and approval rules.
        context = context.Host == Context.Host ? context : context with { Host = Context.Host };
        return _next < _chain.Count
            ? _chain[_next](new ToolInvocation(Tool, Call, context, _chain, _next + 1), cancellationToken)
            : Tool.InvokeAsync(Call.Arguments, context, cancellationToken);
    }
}
