namespace TypedTools;

/// <summary>
/// Asks the model and answers its calls, until it has none. One instance serves one execution of a model step.
/// </summary>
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

    private bool HasRoundsLeft => _rounds < context.Agent.MaxRounds;

    public async ValueTask<Conversation> RunAsync(Frame? resume)
    {
        Conversation? end = null;
        if (resume is not null)
        {
            ToolRound paused = Restore(resume);
            end = await FinishRoundAsync(paused, FinishReason.ToolCalls).ConfigureAwait(false);
        }

        while (end is null && HasRoundsLeft)
        {
            end = await PlayRoundAsync().ConfigureAwait(false);
        }

        return end ?? Stop(StopReason.MaxRounds);
    }

    private static StopReason ToStopReason(FinishReason reason) => reason switch
    {
        FinishReason.MaxTokens => StopReason.MaxTokens,
        FinishReason.Refusal => StopReason.Refusal,
        FinishReason.ContentFilter => StopReason.ContentFilter,
        FinishReason.Other => StopReason.Other,
        _ => StopReason.Completed,
    };

    private static bool IsBrokenOff(FinishReason reason) =>
        reason is FinishReason.MaxTokens or FinishReason.Refusal or FinishReason.ContentFilter;

    /// <summary>Returns the loop's result, or null to go on.</summary>
    private async ValueTask<Conversation?> PlayRoundAsync()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        while (Steering.Take(context) is { } steer)
        {
            context.CompletedExchanges.Add(steer);
            await AddAsync(steer).ConfigureAwait(false);
        }

        _rounds++;
        ModelRequest request = BuildRequest();
        CallOrigins? origins = context.Interceptors.Model.Count > 0 ? new CallOrigins() : null;
        IChatModel chain = MiddlewareModel.Wrap(model, context, origins);
        ModelReply reply = await ModelCall.SendAsync(chain, request, context).ConfigureAwait(false);
        var message = new Message(MessageRole.Assistant, reply.Message.Parts) { Usage = reply.Usage };
        if (message.ToolCalls.Count == 0)
        {
            await AddAsync(message).ConfigureAwait(false);
            return await AfterAnswerAsync(message, reply.FinishReason).ConfigureAwait(false);
        }

        _callIds ??= CollectCallIds();
        var admission = new Admission(context, request, origins, IsBrokenOff(reply.FinishReason));
        var round = ToolRound.Open(message, _callIds, admission, context);
        return await FinishRoundAsync(round, reply.FinishReason).ConfigureAwait(false);
    }

    private async ValueTask<Conversation?> AfterAnswerAsync(Message answer, FinishReason reason)
    {
        if (reason == FinishReason.Continue)
        {
            return null;
        }

        StopReason stop = ToStopReason(reason);
        if (stop != StopReason.Completed)
        {
            return Stop(stop);
        }

        if (HasRoundsLeft && Steering.IsWaiting(context))
        {
            return null;
        }

        if (context.Output?.Check(TypedAnswer.Json(answer.Text)) is not { } error)
        {
            return Stop(StopReason.Completed);
        }

        if (_corrections >= context.Run.Options.OutputRetries || !HasRoundsLeft)
        {
            return Stop(StopReason.InvalidOutput);
        }

        _corrections++;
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
            return Pause(round);
        }

        _choiceMet |= round.HasSuccess;
        Handoff = round.Handoff;
        return Handoff is not null || IsBrokenOff(reason) ? Stop(ToStopReason(reason)) : null;
    }

    private Conversation Pause(ToolRound round)
    {
        var frame = new Frame
        {
            Position = _rounds,
            Corrections = _corrections,
            ChoiceMet = _choiceMet,
            Calls = round.Progress,
        };
        return Stop(StopReason.Paused).PausedAt(frame, round.Pending);
    }

    private ToolRound Restore(Frame frame)
    {
        _rounds = frame.Position;
        _corrections = frame.Corrections;
        _choiceMet = frame.ChoiceMet;
        int start = ToolRound.OpenRoundStart(_history);
        var round = ToolRound.Restore(_history[start..], frame.Calls, context);
        _history = _history[..start];
        return round;
    }

    private HashSet<string> CollectCallIds()
    {
        IEnumerable<Message> earlier = context.EnclosingMessages.Concat(_history);
        return [.. earlier.SelectMany(message => message.ToolCalls).Select(call => call.Id)];
    }

    private ModelRequest BuildRequest()
    {
        string? instructions = BuildInstructions();
        IReadOnlyList<Tool> tools = context.Agent.Tools.VisibleIn(_history);
        ModelSettings settings = context.Agent.Settings;

        // A forced choice that held in every round would never let the model answer.
        if (settings.ToolChoice is { RequiresCall: true } && (_choiceMet || tools.Count == 0))
        {
            settings = settings with { ToolChoice = null };
        }

        // Most providers refuse instructions with no message, so they stand in for one.
        bool hasMessages = _history.Length > 0;
        if (!hasMessages && instructions is null)
        {
            throw new InvalidOperationException(
                "There is nothing to send to the model. "
                + "A scope that does not inherit the conversation needs a Prompt or Instructions.");
        }

        return new ModelRequest
        {
            Messages = hasMessages ? _history : [Message.User(instructions!)],
            Instructions = hasMessages ? instructions : null,
            Tools = tools,
            Settings = settings,
            Output = context.Output,
            UserId = context.Run.Options.UserId,
        };
    }

    private string? BuildInstructions()
    {
        string? given = context.Agent.Instructions;
        string? computed = context.Agent.InstructionsFrom?.Invoke(Stop(StopReason.None));
        if (given is null || computed is null)
        {
            return given ?? computed;
        }

        return $"{given}\n\n{computed}";
    }

    private ValueTask AddAsync(Message message)
    {
        _history = [.. _history, message];
        return context.VisibleJournal.AddMessageAsync(message);
    }

    private Conversation Stop(StopReason reason) => input.With(_history, reason, context.Run.Usage);
}
