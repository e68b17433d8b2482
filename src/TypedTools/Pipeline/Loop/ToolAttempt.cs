using System.Globalization;

namespace TypedTools;

/// <summary>One execution of a call. A sub-agent finds it in <see cref="ToolContext.Host"/> and joins the run through it.</summary>
internal sealed class ToolAttempt(CallSlot slot) : IDisposable
{
    private volatile bool _over;
    private volatile bool _timedOut;
    private volatile bool _succeeded;
    private volatile bool _undelivered;
    private Lazy<Task<ToolResult>>? _onlyExecution;

    public CallSlot Slot { get; } = slot;

    /// <summary>Whether a retry may follow a failure. A call that timed out may still be running, and one whose middleware failed after it has had its effect.</summary>
    public bool MayRepeat => !_undelivered && !Slot.RunsOnce && (Slot.IsIdempotent || !(_timedOut || _succeeded));

    /// <summary>Set by a sub-agent that paused; the result that it returns is then of no use.</summary>
    public Conversation? PausedAgent { get; set; }

    /// <summary>Returns the result for the model, and the unexpected exception behind it if there was one.</summary>
    public async ValueTask<(ToolResult Result, Exception? Failure)> RunAsync()
    {
        RunContext run = Slot.Context;
        var context = new ToolContext
        {
            CallId = Slot.Call.Id,
            Services = run.Run.Options.Services,
            UserId = run.Run.Options.UserId,
            OnProgress = run.Sink is null ? null : progress => EmitAsync(new ToolProgressed(Slot.Call, progress)),
            Host = this,
        };

        var invocation = new ToolInvocation(this, context, 0);
        TimeSpan? timeout = Slot.Tool!.Timeout ?? run.Agent.ToolTimeout;
        try
        {
            ToolResult? result = timeout is { } limit
                ? await RunWithinAsync(invocation, limit).ConfigureAwait(false)
                : await invocation.ProceedAsync(run.Cancellation).ConfigureAwait(false);

            // The stand-in result of a paused sub-agent need not survive a summary.
            return (result ?? throw new InvalidOperationException($"The tool '{Slot.Call.Name}', or middleware around it, returned null."),
                PausedAgent is null ? result.DeliveryFailure : null);
        }
        catch (ToolException refusal)
        {
            return (ToolResult.FromError(refusal.Message), null);
        }
        catch (Exception failure) when (!run.IsFatal(failure))
        {
            return (Explain(failure), failure);
        }
    }

    /// <summary>Runs the tool itself, at the end of the middleware.</summary>
    public ValueTask<ToolResult> InvokeAsync(ToolContext context, CancellationToken cancellationToken)
    {
        if (_timedOut)
        {
            // The model has been answered, and may have asked again.
            throw new OperationCanceledException($"The call to '{Slot.Call.Name}' timed out before its tool started.");
        }

        return Slot.RunsOnce ? new(ExecuteOnceAsync(context, cancellationToken)) : ExecuteAsync(context, cancellationToken);
    }

    /// <summary>Passes an event on, unless it comes from a tool that outlived its call.</summary>
    public ValueTask EmitAsync(RunEvent runEvent) => _over ? default : Slot.Context.EmitAsync(runEvent);

    public void Dispose() => _over = true;

    private Task<ToolResult> ExecuteOnceAsync(ToolContext context, CancellationToken cancellationToken) =>
        LazyInitializer.EnsureInitialized(ref _onlyExecution, () => new(() => ExecuteAsync(context, cancellationToken).AsTask())).Value;

    private async ValueTask<ToolResult> ExecuteAsync(ToolContext context, CancellationToken cancellationToken)
    {
        ToolResult result = await Slot.Tool!.InvokeAsync(Slot.Call.Arguments, context, cancellationToken).ConfigureAwait(false);
        if (result is { IsError: false })
        {
            _succeeded = true;
        }
        else if (result is { DeliveryFailure: not null })
        {
            _undelivered = true;
        }

        return result;
    }

    // A model that hears only "failed" takes it that nothing happened, and asks again.
    private ToolResult Explain(Exception failure) =>
        _timedOut ? ToolResult.FromError(failure.Message)
        : _succeeded || _undelivered || Slot.Tool!.Binding is AgentBinding ? ToolResult.FromError($"The tool '{Slot.Call.Name}' failed part of the way through. Its work may have taken effect.")
        : ToolRunner.Failed(Slot.Call);

    private async ValueTask<ToolResult> RunWithinAsync(ToolInvocation invocation, TimeSpan limit)
    {
        RunContext run = Slot.Context;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        CancellationToken token = stop.Token;

        // On the pool, so that a tool that blocks or ignores its token cannot hold the run past its time.
        Task<ToolResult> running = Task.Run(() => invocation.ProceedAsync(token).AsTask(), CancellationToken.None);
        await ((Task)running).WaitAsync(limit, run.Run.Options.TimeProvider, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (running.IsCompleted)
        {
            return await running.ConfigureAwait(false);
        }

        _timedOut = true;
        await stop.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _ = running.ContinueWith(static abandoned => _ = abandoned.Exception, CancellationToken.None, TaskContinuationOptions.OnlyOnFaulted, TaskScheduler.Default);
        throw new TimeoutException(string.Create(
            CultureInfo.InvariantCulture, $"The tool '{Slot.Call.Name}' timed out after {limit.TotalSeconds} seconds. It may or may not have taken effect."));
    }
}
