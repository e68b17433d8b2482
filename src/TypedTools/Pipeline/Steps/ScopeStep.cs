namespace TypedTools;

internal sealed class ScopeStep : Step
{
    private readonly ScopeOptions _options;
    private readonly Step _body;
    private readonly IToolSource[] _sources;

    // Tools and sets cannot change, so a scope of only those reads them once for all runs.
    private ToolTable? _fixedTools;

    public ScopeStep(ScopeOptions options, Step body)
    {
        _options = options;
        _body = body;
        _sources = [.. options.Tools ?? []];
        if (Array.Exists(_sources, source => source is null))
        {
            throw new ArgumentException(
                "Tools holds null. A static field may be read before it is set.",
                nameof(options));
        }

        if (options is { Prompt: not null, Silent: false, InheritsConversation: true })
        {
            throw new ArgumentException(
                "Prompt is for a scope that is silent or does not inherit the conversation. "
                + "To add a message here, use Step.From.",
                nameof(options));
        }
    }

    internal override string Shape
    {
        get
        {
            string silent = _options.Silent ? "silent-" : "";
            string separate = _options.InheritsConversation ? "" : "separate-";
            return $"{silent}{separate}scope({_body.Shape})";
        }
    }

    internal override bool AlwaysAnswers => !_options.Silent && _body.AlwaysAnswers;

    internal override ValueTask<Conversation> ExecuteAsync(Conversation conversation, RunContext context, Frame? resume)
    {
        if (_options.Silent)
        {
            return RunSilentAsync(conversation, context, resume);
        }

        return _options.InheritsConversation
            ? RunSharedAsync(conversation, context, resume)
            : RunSeparateAsync(conversation, context, resume);
    }

    /// <summary>Works on the history around it.</summary>
    private async ValueTask<Conversation> RunSharedAsync(Conversation conversation, RunContext context, Frame? resume)
    {
        ToolTable tools = await GetToolsAsync(context).ConfigureAwait(false);
        RunContext inner = context.ForScope(_options, tools);
        (Conversation result, int pass) = await RepeatAsync(conversation, inner, resume).ConfigureAwait(false);
        return result.Frame is null ? result : result.Within(new Frame { Position = pass });
    }

    /// <summary>Works on a history of its own, and adds all of it but the prompt to the one around it.</summary>
    private async ValueTask<Conversation> RunSeparateAsync(Conversation conversation, RunContext context, Frame? resume)
    {
        ToolTable tools = await GetToolsAsync(context).ConfigureAwait(false);
        var parent = Parent.Of(conversation, resume);
        RunContext inner = context.ForSeparateScope(_options, tools, parent.Messages);
        Conversation start = OpenOwnHistory(conversation, resume);
        (Conversation own, int pass) = await RepeatAsync(start, inner, resume).ConfigureAwait(false);

        IEnumerable<Message> added = own.Messages.SkipWhile(message => message.Role == MessageRole.User);
        Conversation result = own.WithMessages([.. parent.Messages, .. added]);
        if (result.Frame is not null)
        {
            return result.Within(parent.FrameAround(own, pass));
        }

        await context.StoreHistoryAsync(result).ConfigureAwait(false);
        return result;
    }

    /// <summary>Works on a history of its own, and hands back only its answer.</summary>
    private async ValueTask<Conversation> RunSilentAsync(Conversation conversation, RunContext context, Frame? resume)
    {
        ToolTable tools = await GetToolsAsync(context).ConfigureAwait(false);
        var parent = Parent.Of(conversation, resume);
        RunContext inner = context.ForSilentScope(_options, tools);
        Conversation start = OpenOwnHistory(conversation, resume);
        (Conversation own, int pass) = await RepeatAsync(start, inner, resume).ConfigureAwait(false);
        if (own.Frame is not null)
        {
            return own.WithMessages(parent.Messages).Within(parent.FrameAround(own, pass));
        }

        // A silent scope that went well must not hide that the visible answer before it was cut off or refused.
        StopReason stopReason = own.StopReason == StopReason.Completed ? parent.StopReason : own.StopReason;
        Conversation result = own.With(parent.Messages, stopReason, own.Usage).WithSilentAnswer(own.Text);
        await context.StoreHistoryAsync(result).ConfigureAwait(false);
        return result;
    }

    private Conversation OpenOwnHistory(Conversation parent, Frame? resume)
    {
        if (resume?.History is { } paused)
        {
            return parent.WithMessages(paused);
        }

        Message[] inherited = _options.InheritsConversation ? parent.Messages : [];
        if (_options.Prompt is not { } prompt)
        {
            return parent.WithMessages(inherited);
        }

        Message request = Ask(prompt(parent));
        return parent.WithMessages([.. inherited, request]);
    }

    private ValueTask<ToolTable> GetToolsAsync(RunContext context)
    {
        ToolTable? known = _fixedTools ?? context.Run.FindTools(this);
        return known is null ? ReadToolsAsync(context) : ValueTask.FromResult(known);
    }

    private async ValueTask<ToolTable> ReadToolsAsync(RunContext context)
    {
        ToolTable tools = await ToolTable.ReadAsync(_sources, context.Cancellation).ConfigureAwait(false);
        if (Array.TrueForAll(_sources, source => source is Tool or ToolSet))
        {
            _fixedTools = tools;
        }
        else
        {
            context.Run.KeepTools(this, tools);
        }

        return tools;
    }

    private async ValueTask<(Conversation Result, int Pass)> RepeatAsync(
        Conversation conversation,
        RunContext context,
        Frame? resume)
    {
        for (int pass = resume?.Position ?? 0; ; pass++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            conversation = await _body.ExecuteAsync(conversation, context, resume?.RequiredInner).ConfigureAwait(false);
            if (conversation.Frame is not null || _options.Until is null || _options.Until(conversation))
            {
                return (conversation, pass);
            }

            if (pass + 1 >= _options.MaxRepeats)
            {
                return (conversation.With(conversation.Messages, StopReason.MaxRepeats, conversation.Usage), pass);
            }

            resume = null;
        }
    }

    /// <summary>The conversation as it was before a scope with a history of its own.</summary>
    private readonly record struct Parent(Message[] Messages, StopReason StopReason)
    {
        public static Parent Of(Conversation conversation, Frame? resume)
        {
            if (resume is null)
            {
                return new Parent(conversation.Messages, conversation.StopReason);
            }

            if (resume.History is null || resume.ParentLength > conversation.Messages.Length)
            {
                throw ResumeException.Damaged();
            }

            StopReason stopReason = resume.ParentStopReason ?? conversation.StopReason;
            return new Parent(conversation.Messages[..resume.ParentLength], stopReason);
        }

        public Frame FrameAround(Conversation paused, int pass) => new()
        {
            Position = pass,
            History = paused.Messages,
            ParentLength = Messages.Length,
            ParentStopReason = StopReason,
        };
    }
}
