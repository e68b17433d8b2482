namespace TypedTools;

/// <summary>The run that a lambda step is part of.</summary>
public sealed class StepContext
{
    private readonly RunContext _context;

    internal StepContext(RunContext context) => _context = context;

    /// <summary>The run's settings.</summary>
    public RunOptions Options => _context.Run.Options;

    /// <summary>Ends the run.</summary>
    public CancellationToken CancellationToken => _context.Cancellation;

    /// <summary>
    /// Runs a step silently inside this run, under its limits and approval rules, and adds to its usage.
    /// </summary>
    /// <exception cref="InvalidOperationException">The step paused. A lambda cannot be resumed half-way.</exception>
    public async Task<Conversation> RunAsync(Step step, Conversation conversation)
    {
        ArgumentNullException.ThrowIfNull(step);
        ArgumentNullException.ThrowIfNull(conversation);
        Conversation start = Runner.Begin(conversation);
        Conversation result = await step.EnterAsync(start, _context.ForLambda(), resume: null).ConfigureAwait(false);
        if (result.Frame is not null)
        {
            throw new InvalidOperationException(
                $"The call to '{result.Pending[0].Call.Name}' needs a decision, but a lambda step cannot pause. "
                + "Set an Approver, or compose the step instead.");
        }

        return result;
    }
}
