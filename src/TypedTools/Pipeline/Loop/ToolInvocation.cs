namespace TypedTools;

/// <summary>
/// Wraps each execution of a tool, after its arguments, limits and approval have passed. It may answer by itself.
/// </summary>
/// <param name="invocation">The call, and the way on to the tool.</param>
/// <param name="cancellationToken">Ends the call.</param>
public delegate ValueTask<ToolResult> ToolMiddleware(ToolInvocation invocation, CancellationToken cancellationToken);

/// <summary>A call on its way through <see cref="ToolMiddleware"/> to its tool.</summary>
public sealed class ToolInvocation
{
    private readonly ToolAttempt _attempt;
    private readonly int _next;

    internal ToolInvocation(ToolAttempt attempt, ToolContext context, int next)
    {
        Context = context;
        _attempt = attempt;
        _next = next;
    }

    /// <summary>The tool.</summary>
    public Tool Tool => _attempt.Slot.Tool!;

    /// <summary>The call. Middleware cannot change it, so what was approved is what runs.</summary>
    public ToolCall Call => _attempt.Slot.Call;

    /// <summary>What the tool will be given.</summary>
    public ToolContext Context { get; }

    /// <summary>Runs the rest of the middleware, and the tool.</summary>
    /// <remarks>
    /// A sub-agent or an approved call runs only once: proceeding again gives the first outcome.
    /// </remarks>
    public ValueTask<ToolResult> ProceedAsync(CancellationToken cancellationToken) =>
        ProceedAsync(Context, cancellationToken);

    /// <summary>
    /// Runs the rest with another context, as in <c>invocation.Context with { Services = scope.ServiceProvider }</c>.
    /// </summary>
    public ValueTask<ToolResult> ProceedAsync(ToolContext context, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(context);

        // A context that was made afresh must not cut a sub-agent loose from the run's limits and approval rules.
        if (context.Host != Context.Host)
        {
            context = context with { Host = Context.Host };
        }

        IReadOnlyList<ToolMiddleware> chain = _attempt.Slot.Context.Interceptors.Tool;
        if (_next == chain.Count)
        {
            return _attempt.InvokeAsync(context, cancellationToken);
        }

        ToolMiddleware middleware = chain[_next];
        return middleware(new ToolInvocation(_attempt, context, _next + 1), cancellationToken);
    }
}
