namespace TypedTools;

/// <summary>
/// A piece of a workflow, from one conversation to the next. It holds no run state, so it serves any number of
/// concurrent runs.
/// </summary>
/// <remarks>Make steps with <see cref="Steps"/> and <see cref="From(Func{Conversation, Conversation})"/>.</remarks>
public abstract partial class Step
{
    private protected Step()
    {
    }

    /// <summary>
    /// The kinds of step and how they nest. A paused run resumes only in a workflow of the same shape.
    /// </summary>
    internal abstract string Shape { get; }

    /// <summary>Whether every path through it ends in a model's answer.</summary>
    internal virtual bool AlwaysAnswers => false;

    /// <summary>Makes a step that changes the history.</summary>
    public static Step From(Func<Conversation, Conversation> change)
    {
        ArgumentNullException.ThrowIfNull(change);
        return new LambdaStep((conversation, _) => ValueTask.FromResult(change(conversation)));
    }

    /// <summary>Makes a step that changes the history, and may wait or run other steps to do so.</summary>
    public static Step From(Func<Conversation, StepContext, ValueTask<Conversation>> change)
    {
        ArgumentNullException.ThrowIfNull(change);
        return new LambdaStep(change);
    }

    /// <summary>Runs the step on one user message.</summary>
    public Task<Conversation> RunAsync(
        string prompt,
        RunOptions? options = null,
        CancellationToken cancellationToken = default) => RunAsync(Ask(prompt), options, cancellationToken);

    /// <summary>Runs the step on one message.</summary>
    public Task<Conversation> RunAsync(
        Message message,
        RunOptions? options = null,
        CancellationToken cancellationToken = default) =>
        RunAsync(new Conversation(message), options, cancellationToken);

    /// <summary>Runs the step on a conversation, asking providers for whole replies.</summary>
    /// <exception cref="ProviderException">
    /// A request to a model failed. <see cref="Conversation.Recover"/> gives what had been done.
    /// </exception>
    public Task<Conversation> RunAsync(
        Conversation conversation,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(conversation);
        return Runner.RunAloneAsync(this, conversation, decisions: null, options, stream: null, cancellationToken);
    }

    /// <summary>Runs the step on one user message, as a stream of events.</summary>
    public IAsyncEnumerable<RunEvent> StreamAsync(
        string prompt,
        RunOptions? options = null,
        CancellationToken cancellationToken = default) => StreamAsync(Ask(prompt), options, cancellationToken);

    /// <summary>Runs the step on one message, as a stream of events.</summary>
    public IAsyncEnumerable<RunEvent> StreamAsync(
        Message message,
        RunOptions? options = null,
        CancellationToken cancellationToken = default) =>
        StreamAsync(new Conversation(message), options, cancellationToken);

    /// <summary>
    /// Runs the step on a conversation, as a stream of events that ends with <see cref="RunCompleted"/>. Leaving the
    /// stream cancels the run.
    /// </summary>
    public IAsyncEnumerable<RunEvent> StreamAsync(
        Conversation conversation,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(conversation);
        return EventStream.From(
            (sink, token) => Runner.RunAloneAsync(this, conversation, decisions: null, options, sink, token),
            cancellationToken);
    }

    /// <summary>Goes on with a paused run from where it stood. Calls that get no decision stay pending.</summary>
    /// <exception cref="ResumeException">
    /// A decision fits no pending call, or the run paused in a workflow of another shape.
    /// </exception>
    public Task<Conversation> ResumeAsync(
        Conversation paused,
        IEnumerable<Decision> decisions,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(paused);
        ArgumentNullException.ThrowIfNull(decisions);
        return Runner.RunAloneAsync(this, paused, [.. decisions], options, stream: null, cancellationToken);
    }

    /// <summary>Goes on with a paused run, as a stream of events.</summary>
    public IAsyncEnumerable<RunEvent> StreamResumeAsync(
        Conversation paused,
        IEnumerable<Decision> decisions,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(paused);
        ArgumentNullException.ThrowIfNull(decisions);
        Decision[] given = [.. decisions];
        return EventStream.From(
            (sink, token) => Runner.RunAloneAsync(this, paused, given, options, sink, token),
            cancellationToken);
    }

    internal static Message Ask(string prompt)
    {
        ArgumentNullException.ThrowIfNull(prompt);
        return Message.User(prompt);
    }

    /// <summary>
    /// Runs the step, or goes on from <paramref name="resume"/>. A paused result carries this step's frame.
    /// </summary>
    internal abstract ValueTask<Conversation> ExecuteAsync(
        Conversation conversation,
        RunContext context,
        Frame? resume);

    /// <summary>Runs the step as a whole workflow, whose shape a pause records.</summary>
    internal async ValueTask<Conversation> EnterAsync(Conversation conversation, RunContext context, Frame? resume)
    {
        resume?.CheckShape(Shape);
        context.Cancellation.ThrowIfCancellationRequested();
        Conversation result = await ExecuteAsync(conversation, context, resume?.RequiredInner).ConfigureAwait(false);
        return result.Frame is null ? result : result.Within(new Frame { Shape = Shape });
    }
}
