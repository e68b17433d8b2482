namespace TypedTools;

public abstract partial class Step
{
    /// <summary>Runs the step on one user message, for a typed answer.</summary>
    /// <typeparam name="T">A <c>[StructuredOutput]</c> type.</typeparam>
    public Task<T> RunAsync<T>(string prompt, RunOptions? options = null, CancellationToken cancellationToken = default)
        where T : IStructuredOutput<T> => RunAsync<T>(Ask(prompt), options, cancellationToken);

    /// <summary>Runs the step on one message, for a typed answer.</summary>
    /// <typeparam name="T">A <c>[StructuredOutput]</c> type.</typeparam>
    public Task<T> RunAsync<T>(
        Message message,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : IStructuredOutput<T> => RunAsync<T>(new Conversation(message), options, cancellationToken);

    /// <summary>
    /// Runs the step on a conversation, for a typed answer.
    /// One that does not validate goes back to the model with its errors.
    /// </summary>
    /// <typeparam name="T">A <c>[StructuredOutput]</c> type.</typeparam>
    /// <exception cref="OutputException">The run paused or stopped early, or no answer fitted.</exception>
    public async Task<T> RunAsync<T>(
        Conversation conversation,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : IStructuredOutput<T>
    {
        RunOptions typed = WithOutput<T>(options);
        Conversation result = await RunAsync(conversation, typed, cancellationToken).ConfigureAwait(false);
        return result.Read<T>();
    }

    /// <summary>Goes on with a paused run, for a typed answer.</summary>
    /// <typeparam name="T">A <c>[StructuredOutput]</c> type.</typeparam>
    /// <exception cref="OutputException">The run paused again or stopped early, or no answer fitted.</exception>
    public async Task<T> ResumeAsync<T>(
        Conversation paused,
        IEnumerable<Decision> decisions,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : IStructuredOutput<T>
    {
        RunOptions typed = WithOutput<T>(options);
        Conversation result = await ResumeAsync(paused, decisions, typed, cancellationToken).ConfigureAwait(false);
        return result.Read<T>();
    }

    /// <summary>Streams a typed answer to one user message.</summary>
    /// <typeparam name="T">A <c>[StructuredOutput]</c> type.</typeparam>
    public IAsyncEnumerable<RunEvent> StreamAsync<T>(
        string prompt,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : IStructuredOutput<T> => StreamAsync<T>(Ask(prompt), options, cancellationToken);

    /// <summary>Streams a typed answer to one message.</summary>
    /// <typeparam name="T">A <c>[StructuredOutput]</c> type.</typeparam>
    public IAsyncEnumerable<RunEvent> StreamAsync<T>(
        Message message,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : IStructuredOutput<T> => StreamAsync<T>(new Conversation(message), options, cancellationToken);

    /// <summary>
    /// Streams a typed answer, with an <see cref="OutputSnapshot"/> as it grows.
    /// <see cref="Conversation.Read{T}"/> gives the value at the end.
    /// </summary>
    /// <typeparam name="T">A <c>[StructuredOutput]</c> type.</typeparam>
    public IAsyncEnumerable<RunEvent> StreamAsync<T>(
        Conversation conversation,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : IStructuredOutput<T> => StreamAsync(conversation, WithOutput<T>(options), cancellationToken);

    private static RunOptions WithOutput<T>(RunOptions? options)
        where T : IStructuredOutput<T> => (options ?? RunOptions.Default).WithOutput<T>();
}
