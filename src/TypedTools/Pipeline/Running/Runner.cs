namespace TypedTools;

/// <summary>Begins and ends a run.</summary>
internal static class Runner
{
    /// <summary>Runs a step from the start, or resumes it if there are decisions.</summary>
    /// <param name="step">The workflow.</param>
    /// <param name="input">The conversation so far.</param>
    /// <param name="decisions">What <see cref="CheckResume"/> returned, or null for a new run.</param>
    /// <param name="options">The run's settings.</param>
    /// <param name="journal">Where the run is stored.</param>
    /// <param name="stream">The reader of a streamed run.</param>
    /// <param name="cancellationToken">Ends the run.</param>
    public static async Task<Conversation> RunAsync(
        Step step,
        Conversation input,
        Dictionary<string, Decision>? decisions,
        RunOptions options,
        IRunJournal journal,
        EventSink? stream,
        CancellationToken cancellationToken)
    {
        Conversation? paused = decisions is null ? null : input;
        Conversation start = paused ?? Begin(input);
        var run = new RunState(options, journal, paused, decisions);
        var context = RunContext.ForRun(run, stream, cancellationToken);
        var recovery = new Recovery();
        try
        {
            Conversation result = await RunTrace
                .EnterAsync(step, start, context, options.AgentName)
                .ConfigureAwait(false);
            result = result.WithUsage(run.Usage);
            return result.Frame is null ? result : result.WithCallCounts(run.CopyCounts());
        }
        catch (Exception failure)
        {
            recovery.Attach(failure, start, context);
            throw;
        }
    }

    /// <summary>Runs a step that no thread stores.</summary>
    public static async Task<Conversation> RunAloneAsync(
        Step step,
        Conversation input,
        IReadOnlyList<Decision>? decisions,
        RunOptions? options,
        EventSink? stream,
        CancellationToken cancellationToken)
    {
        options ??= RunOptions.Default;
        Dictionary<string, Decision>? matched = decisions is null ? null : CheckResume(step, input, decisions);
        Task<Conversation> run = RunAsync(step, input, matched, options, NoJournal.Instance, stream, cancellationToken);
        Conversation result = await run.ConfigureAwait(false);
        return Complete(result, options);
    }

    /// <summary>Refuses a resume that does not fit, before anything runs or is stored.</summary>
    public static Dictionary<string, Decision> CheckResume(
        Step step,
        Conversation paused,
        IReadOnlyList<Decision> decisions)
    {
        Dictionary<string, Decision> matched = Decision.Match(decisions, paused.Pending);
        if (paused.Frame is null)
        {
            throw new ResumeException("The conversation is not paused, so there is nothing to resume.");
        }

        paused.Frame.CheckShape(step.Shape);
        return matched;
    }

    public static Conversation Complete(Conversation result, RunOptions options)
    {
        options.OnEvent?.Invoke(new RunCompleted(result));
        return result;
    }

    /// <summary>A conversation as a run takes it: sound, and with nothing left of an earlier run's report.</summary>
    public static Conversation Begin(Conversation input)
    {
        IReadOnlyList<Message> sound = HistoryRepair.Repair(input.WithoutPause());
        Message[] messages = sound as Message[] ?? [.. sound];
        return Conversation.Restore(
            messages,
            StopReason.Completed,
            usage: default,
            silentAnswer: null,
            handoffPath: []);
    }
}
