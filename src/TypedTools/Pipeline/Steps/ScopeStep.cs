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
        if (!Array.TrueForAll(_sources, source => source is not null))
        {
            throw new ArgumentException("Tools holds null. A static field may be read before it is set.", nameof(options));
        }

        if (options.Prompt is not null && !HasOwnHistory)
        {
            throw new ArgumentException("Prompt is for a scope that is silent or does not inherit the conversation. To add a message here, use Step.From.", nameof(options));
        }
    }

    internal override string Shape => $"{(_options.Silent ? "silent-" : "")}{(_options.InheritsConversation ? "" : "separate-")}scope({_body.Shape})";

    internal override bool AlwaysAnswers => !_options.Silent && _body.AlwaysAnswers;

    private bool HasOwnHistory => _options.Silent || !_options.InheritsConversation;

    internal override async ValueTask<Conversation> ExecuteAsync(Conversation conversation, RunContext context, Frame? resume)
    {
        RunContext inner = Enter(context, _fixedTools ?? context.Run.FindTools(this) ?? await ReadToolsAsync(context).ConfigureAwait(false));
        if (!HasOwnHistory)
        {
            (Conversation shared, int at) = await RepeatAsync(conversation, inner, resume).ConfigureAwait(false);
            return shared.Frame is null ? shared : shared.Within(new Frame { Position = at });
        }

        if (resume is not null && (resume.History is null || resume.ParentLength > conversation.Messages.Length))
        {
            throw ResumeException.Damaged();
        }

        StopReason before = resume?.ParentStopReason ?? conversation.StopReason;
        Message[] parent = resume is null ? conversation.Messages : conversation.Messages[..resume.ParentLength];
        inner = _options.Silent ? inner : inner with { Surroundings = inner.Surroundings.Concat(parent) };
        (Conversation own, int pass) = await RepeatAsync(conversation.WithMessages(resume?.History ?? Open(conversation)), inner, resume).ConfigureAwait(false);
        Conversation result = own.WithMessages(_options.Silent ? parent : [.. parent, .. own.Messages.SkipWhile(message => message.Role == MessageRole.User)]);
        if (own.Frame is not null)
        {
            return result.Within(new Frame { Position = pass, History = own.Messages, ParentLength = parent.Length, ParentStopReason = before });
        }

        await context.StoreHistoryAsync(result).ConfigureAwait(false);

        // A silent scope that went well must not hide that the visible answer before it was cut off or refused.
        return _options.Silent ? result.With(parent, own.StopReason == StopReason.Completed ? before : own.StopReason, own.Usage).WithSilentAnswer(own.Text) : result;
    }

    private static IReadOnlyList<T> Join<T>(IReadOnlyList<T> outer, IReadOnlyList<T> inner) => inner.Count == 0 ? outer : [.. outer, .. inner];

    private Message[] Open(Conversation parent)
    {
        Message[] inherited = _options.InheritsConversation ? parent.Messages : [];
        return _options.Prompt is { } prompt ? [.. inherited, Ask(prompt(parent))] : inherited;
    }

    private async ValueTask<ToolTable> ReadToolsAsync(RunContext context)
    {
        ToolTable tools = await ToolTable.ReadAsync(_sources, context.Cancellation).ConfigureAwait(false);
        return Array.TrueForAll(_sources, source => source is Tool or ToolSet) ? _fixedTools = tools : context.Run.KeepTools(this, tools);
    }

    private RunContext Enter(RunContext context, ToolTable tools)
    {
        RunContext outer = _options.Silent ? context.Silenced() : context;
        return outer with
        {
            Placement = outer.Placement == Placement.Shared && HasOwnHistory ? Placement.Separate : outer.Placement,
            Agent = outer.Agent.Enter(_options, tools),
            Rules = new ScopeRules(_options, tools, outer.Rules),
            Sink = outer.Run.Observe(_options.OnEvent, outer.Sink),
            ModelMiddleware = Join(outer.ModelMiddleware, _options.ModelMiddleware),
            ToolMiddleware = Join(outer.ToolMiddleware, _options.ToolMiddleware),
        };
    }

    private async ValueTask<(Conversation Result, int Pass)> RepeatAsync(Conversation conversation, RunContext context, Frame? resume)
    {
        for (int pass = resume?.Position ?? 0; ; pass++, resume = null)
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
        }
    }
}
