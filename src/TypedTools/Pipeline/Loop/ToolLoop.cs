namespace TypedTools;

/// <summary>Asks the model and answers its calls, until it has none. One instance serves one execution of a model step.</summary>
internal sealed class ToolLoop(IChatModel model, Conversation input, RunContext context)
{
    // Replaced, never changed, so that a request can keep the array that it was given.
    private Message[] _history = input.Messages;
    private HashSet<string>? _callIds;
    private int _rounds;
    private int _corrections;
    private bool _choiceMet;

    /// <summary>The handoff that ended the loop, if one did.</summary>
    public string? Handoff { get; private set; }

    public async ValueTask<Conversation> RunAsync(Frame? resume)
    {
        Conversation? end = resume is null ? null : await FinishRoundAsync(Restore(resume), FinishReason.ToolCalls).ConfigureAwait(false);
        while (end is null)
        {
            end = _rounds >= context.Agent.MaxRounds ? Stop(StopReason.MaxRounds) : await PlayRoundAsync().ConfigureAwait(false);
        }

        return end;
    }

    private static StopReason ToStopReason(FinishReason reason) => reason switch
    {
        FinishReason.MaxTokens => StopReason.MaxTokens,
        FinishReason.Refusal => StopReason.Refusal,
        FinishReason.ContentFilter => StopReason.ContentFilter,
        FinishReason.Other => StopReason.Other,
        _ => StopReason.Completed,
    };

    private static bool IsBrokenOff(FinishReason reason) => reason is FinishReason.MaxTokens or FinishReason.Refusal or FinishReason.ContentFilter;

    /// <summary>Returns the loop's result, or null to go on.</summary>
    private async ValueTask<Conversation?> PlayRoundAsync()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        while (Steering.Take(context) is { } steer)
        {
            context.Trail.Add(steer);
            await AddAsync(steer).ConfigureAwait(false);
        }

        _rounds++;
        ModelRequest request = BuildRequest();
        ModelReply reply = await ModelCall.SendAsync(model, request, context).ConfigureAwait(false);
        var message = new Message(MessageRole.Assistant, reply.Message.Parts) { Usage = reply.Usage };
        if (message.ToolCalls.Count == 0)
        {
            await AddAsync(message).ConfigureAwait(false);
            return await AfterAnswerAsync(message, reply.FinishReason).ConfigureAwait(false);
        }

        _callIds ??= [.. context.Surroundings.Concat(_history).SelectMany(earlier => earlier.ToolCalls).Select(call => call.Id)];
        var admission = new Admission(context, request, input.HandoffPath.Count, IsBrokenOff(reply.FinishReason));
        return await FinishRoundAsync(ToolRound.Open(message, _callIds, admission, context), reply.FinishReason).ConfigureAwait(false);
    }

    private async ValueTask<Conversation?> AfterAnswerAsync(Message answer, FinishReason reason)
    {
        StopReason stop = ToStopReason(reason);
        if (reason == FinishReason.Continue || (stop == StopReason.Completed && _rounds < context.Agent.MaxRounds && Steering.IsWaiting(context)))
        {
            return null;
        }

        if (stop != StopReason.Completed || context.Output?.Check(TypedAnswer.Json(answer.Text)) is not { } error)
        {
            return Stop(stop);
        }

        if (_corrections++ >= context.Run.Options.OutputRetries || _rounds >= context.Agent.MaxRounds)
        {
            return Stop(StopReason.InvalidOutput);
        }

        await AddAsync(TypedAnswer.Correction(error)).ConfigureAwait(false);
        await context.EmitAsync(new OutputRejected(error)).ConfigureAwait(false);
        return null;
    }

    private async ValueTask<Conversation?> FinishRoundAsync(ToolRound round, FinishReason reason)
    {
        await round.RunAsync().ConfigureAwait(false);
        _history = [.. _history, .. round.Messages];
        if (round.IsPaused)
        {
            var frame = new Frame { Position = _rounds, Corrections = _corrections, ChoiceMet = _choiceMet, Calls = round.Progress };
            return Stop(StopReason.Paused).PausedAt(frame, round.Pending);
        }

        _choiceMet |= round.HasSuccess;
        Handoff = round.Handoff;
        return Handoff is not null || IsBrokenOff(reason) ? Stop(ToStopReason(reason)) : null;
    }

    private ToolRound Restore(Frame frame)
    {
        (_rounds, _corrections, _choiceMet) = (frame.Position, frame.Corrections, frame.ChoiceMet);
        int start = ToolRound.OpenRoundStart(_history);
        var round = ToolRound.Restore(_history[start..], frame.Calls, context);
        _history = _history[..start];
        return round;
    }

    private ModelRequest BuildRequest()
    {
        AgentSetup agent = context.Agent;
        string? computed = agent.InstructionsFrom?.Invoke(Stop(StopReason.None));
        string? instructions = agent.Instructions is not null && computed is not null ? $"{agent.Instructions}\n\n{computed}" : agent.Instructions ?? computed;
        IReadOnlyList<Tool> tools = agent.Tools.VisibleIn(_history);

        // A forced choice that held in every round would never let the model answer.
        bool releasesChoice = agent.Settings.ToolChoice is { RequiresCall: true } && (_choiceMet || tools.Count == 0);
        return new ModelRequest
        {
            // Most providers refuse instructions with no message, so they stand in for one.
            Messages = _history.Length > 0 ? _history : [Message.User(instructions ?? throw new InvalidOperationException(
                "There is nothing to send to the model. A scope that does not inherit the conversation needs a Prompt or Instructions."))],
            Instructions = _history.Length > 0 ? instructions : null,
            Tools = tools,
            Settings = releasesChoice ? agent.Settings with { ToolChoice = null } : agent.Settings,
            Output = context.Output,
            UserId = context.Run.Options.UserId,
        };
    }

    private ValueTask AddAsync(Message message)
    {
        _history = [.. _history, message];
        return context.VisibleJournal.AddMessageAsync(message);
    }

    private Conversation Stop(StopReason reason) => input.With(_history, reason, context.Run.Usage);
}
