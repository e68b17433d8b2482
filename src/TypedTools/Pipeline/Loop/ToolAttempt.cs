using System.Globalization;

namespace TypedTools;

/// <summary>
/// One execution of a call. A sub-agent finds it in <see cref="ToolContext.Host"/> and joins the run through it.
/// </summary>
internal sealed class ToolAttempt(CallSlot slot) : IDisposable
{
    private volatile bool _over;
    private volatile bool _timedOut;
    private volatile bool _succeeded;
    private volatile bool _undelivered;
    private Lazy<Task<ToolResult>>? _onlyExecution;

    public CallSlot Slot { get; } = slot;

    /// <summary>
    /// Whether a retry may follow a failure. A call that timed out may still be running, and one whose middleware
    /// failed after it has had its effect.
    /// </summary>
    public bool MayRepeat => !_undelivered && !Slot.RunsOnce && (Slot.IsIdempotent || !(_timedOut || _succeeded));

    /// <summary>Set by a sub-agent that paused; the result that it returns is then of no use.</summary>
    public Conversation? PausedAgent { get; set; }

    /// <summary>Set by a sub-agent that goes on from a pause.</summary>
    public WorkflowProgress? ResumedAgent { get; set; }

    /// <summary>What a sub-agent threw. Middleware may have made a result of it since.</summary>
    public Exception? AgentFailure { get; set; }

    /// <summary>
    /// Whether the call was paused inside its sub-agent, which has done nothing since and is not running.
    /// </summary>
    public bool IsPauseIntact =>
        Slot.Progress.Agent is not null && !_timedOut && ResumedAgent is not { HasActed: true };

    public async ValueTask<AttemptOutcome> RunAsync()
    {
        RunContext run = Slot.Context;
        var context = new ToolContext
        {
            CallId = Slot.Call.Id,
            Services = run.Run.Options.Services,
            UserId = run.Run.Options.UserId,
            OnProgress = run.Sink is null ? null : ReportProgressAsync,
            Host = this,
        };

        var invocation = new ToolInvocation(this, context, next: 0);
        TimeSpan? timeout = Slot.Tool!.Timeout ?? run.Agent.ToolTimeout;
        try
        {
            ValueTask<ToolResult> running = timeout is { } limit
                ? RunWithinAsync(invocation, limit)
                : invocation.ProceedAsync(run.Cancellation);
            ToolResult? result = await running.ConfigureAwait(false);
            if (result is null)
            {
                throw new InvalidOperationException(
                    $"The tool '{Slot.Call.Name}', or middleware around it, returned null.");
            }

            // The stand-in result of a paused sub-agent need not survive a summary.
            return new AttemptOutcome(result, PausedAgent is null ? result.DeliveryFailure : null);
        }
        catch (ToolException refusal)
        {
            return new AttemptOutcome(ToolResult.FromError(refusal.Message));
        }
        catch (ResumeException misfit) when (IsPauseIntact)
        {
            return new AttemptOutcome(Explain(misfit), misfit);
        }
        catch (Exception failure) when (!run.IsFatal(failure))
        {
            return new AttemptOutcome(Explain(failure), failure);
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

        return Slot.RunsOnce
            ? new ValueTask<ToolResult>(ExecuteOnceAsync(context, cancellationToken))
            : ExecuteAsync(context, cancellationToken);
    }

    /// <summary>Passes an event on, unless it comes from a tool that outlived its call.</summary>
    public ValueTask EmitAsync(RunEvent runEvent) => _over ? default : Slot.Context.EmitAsync(runEvent);

    public void Dispose() => _over = true;

    private static void IgnoreFailure(Task abandoned) => abandoned.ContinueWith(
        static task => _ = task.Exception,
        CancellationToken.None,
        TaskContinuationOptions.OnlyOnFaulted,
        TaskScheduler.Default);

    private ValueTask ReportProgressAsync(ToolProgress progress) => EmitAsync(new ToolProgressed(Slot.Call, progress));

    private Task<ToolResult> ExecuteOnceAsync(ToolContext context, CancellationToken cancellationToken)
    {
        var execution = new Lazy<Task<ToolResult>>(() => ExecuteAsync(context, cancellationToken).AsTask());
        Interlocked.CompareExchange(ref _onlyExecution, execution, null);
        return _onlyExecution.Value;
    }

    private async ValueTask<ToolResult> ExecuteAsync(ToolContext context, CancellationToken cancellationToken)
    {
        ToolResult result = await Slot.Tool!
            .InvokeAsync(Slot.Call.Arguments, context, cancellationToken)
            .ConfigureAwait(false);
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
    private ToolResult Explain(Exception failure)
    {
        if (_timedOut)
        {
            return ToolResult.FromError(failure.Message);
        }

        if (_succeeded || _undelivered || Slot.Tool!.Binding.MakesCalls)
        {
            return ToolResult.FromError(
                $"The tool '{Slot.Call.Name}' failed part of the way through. Its work may have taken effect.");
        }

        return ToolRunner.Failed(Slot.Call);
    }

    private async ValueTask<ToolResult> RunWithinAsync(ToolInvocation invocation, TimeSpan limit)
    {
        RunContext run = Slot.Context;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        CancellationToken token = stop.Token;

        // On the pool, so that a tool that blocks or ignores its token cannot hold the run past its time.
        Task<ToolResult> running = Task.Run(() => invocation.ProceedAsync(token).AsTask(), CancellationToken.None);
        Task waiting = ((Task)running).WaitAsync(limit, run.Run.Options.TimeProvider, CancellationToken.None);
        await waiting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (running.IsCompleted)
        {
            return await running.ConfigureAwait(false);
        }

        _timedOut = true;
        await stop.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        IgnoreFailure(running);
        string seconds = limit.TotalSeconds.ToString(CultureInfo.InvariantCulture);
        throw new TimeoutException(
            $"The tool '{Slot.Call.Name}' timed out after {seconds} seconds. It may or may not have taken effect.");
    }
}
