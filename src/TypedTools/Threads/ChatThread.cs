namespace TypedTools;

/// <summary>
/// A conversation in a store.
/// Each message, decision and result is stored as it happens, and one turn runs at a time across all processes.
/// </summary>
/// <remarks>
/// It keeps nothing in memory, so make one wherever you need it. A turn may throw
/// <see cref="ThreadConflictException"/>, <see cref="ThreadStoreException"/> or <see cref="StoredFormatException"/>.
/// </remarks>
public sealed class ChatThread
{
    private readonly IThreadStore _store;
    private readonly ThreadLog _log;
    private readonly Turn _turn;

    /// <summary>Opens a thread, which exists from its first turn on.</summary>
    /// <param name="id">Any text.</param>
    /// <param name="store">Where it is kept.</param>
    /// <param name="options">How turns wait for each other.</param>
    public ChatThread(string id, IThreadStore store, ChatThreadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(id);
        ArgumentNullException.ThrowIfNull(store);
        _store = store;
        _log = new ThreadLog(id, store);
        _turn = new Turn(_log, options ?? ChatThreadOptions.Default);
    }

    /// <summary>The thread's id.</summary>
    public string Id => _log.Id;

    /// <summary>Stores a user message and runs a step on the thread.</summary>
    public Task<Conversation> SendAsync(
        string text,
        Step step,
        RunOptions? options = null,
        CancellationToken cancellationToken = default) =>
        SendAsync(Step.Ask(text), step, options, cancellationToken);

    /// <summary>
    /// Stores a message and runs a step on the thread. Calls that were pending are closed, and never run.
    /// </summary>
    public Task<Conversation> SendAsync(
        Message message,
        Step step,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        RequireSendable(message);
        return RunTurnAsync(step, message, decisions: null, options, cancellationToken);
    }

    /// <summary>Runs a step on the thread with no new message. A paused thread is returned as it is.</summary>
    public Task<Conversation> GenerateAsync(
        Step step,
        RunOptions? options = null,
        CancellationToken cancellationToken = default) =>
        RunTurnAsync(step, message: null, decisions: null, options, cancellationToken);

    /// <summary>Goes on with the thread's paused run.</summary>
    /// <exception cref="ResumeException">
    /// A decision fits no pending call, as when it is sent twice, or the workflow has another shape.
    /// </exception>
    public Task<Conversation> ResumeAsync(
        IEnumerable<Decision> decisions,
        Step step,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(decisions);
        return RunTurnAsync(step, message: null, [.. decisions], options, cancellationToken);
    }

    /// <summary>Stores a user message and streams a step's run on the thread.</summary>
    public IAsyncEnumerable<RunEvent> StreamAsync(
        string text,
        Step step,
        RunOptions? options = null,
        CancellationToken cancellationToken = default) =>
        StreamAsync(Step.Ask(text), step, options, cancellationToken);

    /// <summary>
    /// Stores a message and streams a step's run on the thread.
    /// Leaving the stream cancels the run and leaves the thread sound.
    /// </summary>
    public IAsyncEnumerable<RunEvent> StreamAsync(
        Message message,
        Step step,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        RequireSendable(message);
        return StreamTurnAsync(step, message, decisions: null, options, cancellationToken);
    }

    /// <summary>Streams a step's run on the thread with no new message.</summary>
    public IAsyncEnumerable<RunEvent> StreamAsync(
        Step step,
        RunOptions? options = null,
        CancellationToken cancellationToken = default) =>
        StreamTurnAsync(step, message: null, decisions: null, options, cancellationToken);

    /// <summary>Goes on with the thread's paused run, as a stream of events.</summary>
    public IAsyncEnumerable<RunEvent> StreamResumeAsync(
        IEnumerable<Decision> decisions,
        Step step,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(decisions);
        return StreamTurnAsync(step, message: null, [.. decisions], options, cancellationToken);
    }

    /// <summary>
    /// Reads the thread as it stands: its history and, if it is paused, what is pending.
    /// It does not wait for a running turn.
    /// </summary>
    public async Task<Conversation> GetConversationAsync(CancellationToken cancellationToken = default)
    {
        ThreadState state = await _log.ReadAsync(cancellationToken).ConfigureAwait(false);
        return state.Paused ?? new Conversation(state.History);
    }

    /// <summary>Reads the messages, oldest first.</summary>
    public async Task<IReadOnlyList<Message>> GetHistoryAsync(CancellationToken cancellationToken = default)
    {
        Conversation conversation = await GetConversationAsync(cancellationToken).ConfigureAwait(false);
        return conversation.History;
    }

    /// <summary>Reads the last so many messages, oldest first. Results whose calls fall outside are left out.</summary>
    public async Task<IReadOnlyList<Message>> GetHistoryAsync(int last, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(last);
        IReadOnlyList<Message> history = await GetHistoryAsync(cancellationToken).ConfigureAwait(false);
        return [.. history.TakeLast(last).SkipWhile(message => message.Role == MessageRole.Tool)];
    }

    /// <summary>Deletes the thread, once no turn is running on it.</summary>
    /// <returns>False if there was none.</returns>
    /// <exception cref="NotSupportedException">The store is not an <see cref="IThreadCatalog"/>.</exception>
    public Task<bool> DeleteAsync(CancellationToken cancellationToken = default)
    {
        if (_store is not IThreadCatalog catalog)
        {
            throw new NotSupportedException(
                "The store cannot delete threads, because it does not implement IThreadCatalog.");
        }

        return _turn.DeleteAsync(catalog, cancellationToken);
    }

    private static void RequireSendable(Message message)
    {
        ArgumentNullException.ThrowIfNull(message);
        if (message.Role == MessageRole.Tool || message.ToolCalls.Count > 0)
        {
            throw new ArgumentException(
                "Calls and results enter a thread only through a run. To answer a pending call, use ResumeAsync.",
                nameof(message));
        }
    }

    private Task<Conversation> RunTurnAsync(
        Step step,
        Message? message,
        Decision[]? decisions,
        RunOptions? options,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(step);
        return _turn.RunAsync(step, message, decisions, options, stream: null, cancellationToken);
    }

    private IAsyncEnumerable<RunEvent> StreamTurnAsync(
        Step step,
        Message? message,
        Decision[]? decisions,
        RunOptions? options,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(step);
        return EventStream.From(
            (sink, token) => _turn.RunAsync(step, message, decisions, options, sink, token),
            cancellationToken);
    }
}
