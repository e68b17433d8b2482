using System.Text;

namespace TypedTools.Testing;

/// <summary>
/// A model that says what it was told to, and remembers what it was asked. It is safe for concurrent runs.
/// </summary>
/// <param name="name">Its name as <c>provider/model</c>, by which prices and caps know it.</param>
public sealed partial class ScriptedModel(string name = "scripted/model") : IChatModel
{
    internal const string NoId = "\0";

    private const int CharactersPerToken = 4;

    private readonly Lock _gate = new();
    private readonly List<ModelRequest> _requests = [];
    private int _lastId;

    /// <inheritdoc/>
    public string Name { get; } = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>
    /// The usage of each reply that has none of its own. When null, four characters count as a token.
    /// </summary>
    public Usage? Usage { get; init; }

    /// <summary>How many characters each streamed piece has.</summary>
    public int ChunkSize
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            field = value;
        }
    } = 4;

    /// <summary>The wait before each streamed piece.</summary>
    public TimeSpan ChunkDelay { get; init; }

    /// <summary>The clock for <see cref="ChunkDelay"/>.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>Whether requests are remembered. Turn it off in a server that runs for long.</summary>
    public bool KeepsRequests { get; init; } = true;

    /// <summary>The requests so far, oldest first.</summary>
    public IReadOnlyList<ModelRequest> Requests
    {
        get
        {
            lock (_gate)
            {
                return [.. _requests];
            }
        }
    }

    /// <summary>Each call whose result came back to this model, oldest first.</summary>
    public IReadOnlyList<ToolRun> ToolRuns => ToolRun.In(Requests);

    /// <inheritdoc/>
    /// <exception cref="ScriptException">Nothing is scripted for the request.</exception>
    public async ValueTask<ModelReply> GenerateAsync(
        ModelRequest request,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        cancellationToken.ThrowIfCancellationRequested();
        if (KeepsRequests)
        {
            lock (_gate)
            {
                _requests.Add(request with { Messages = [.. request.Messages], Tools = [.. request.Tools] });
            }
        }

        ScriptedReply script = Choose(request);
        ModelReply scripted = await script.Answer(request, cancellationToken).ConfigureAwait(false);
        ModelReply reply = Complete(scripted, request);
        if (request.OnDelta is { } onDelta)
        {
            foreach (ModelDelta delta in reply.Message.Parts.SelectMany(Deltas))
            {
                await Task.Delay(ChunkDelay, TimeProvider, cancellationToken).ConfigureAwait(false);
                await onDelta(delta).ConfigureAwait(false);
            }
        }

        if (script.FailureAfterOutput is { } failure)
        {
            throw failure;
        }

        return reply;
    }

    private static long CharactersIn(Message message) =>
        (long)message.Text.Length + message.ToolCalls.Sum(call => call.Arguments.Length);

    private static long ToTokens(long characters) => (characters + CharactersPerToken - 1) / CharactersPerToken;

    private static Usage EstimateUsage(ModelRequest request, ModelReply reply)
    {
        long read = (request.Instructions?.Length ?? 0) + request.Messages.Sum(CharactersIn);
        long written = CharactersIn(reply.Message);
        return new Usage { InputTokens = ToTokens(read), OutputTokens = ToTokens(written) };
    }

    /// <summary>Fills in what the script left out: call ids and usage.</summary>
    private ModelReply Complete(ModelReply reply, ModelRequest request)
    {
        Message message = reply.Message;
        if (message.ToolCalls.Any(call => call.Id == NoId))
        {
            message = Message.Assistant(message.Parts.Select(WithId));
        }

        Usage usage = reply.Usage;
        if (usage == default)
        {
            usage = Usage ?? EstimateUsage(request, reply);
        }

        return reply with { Message = message, Usage = usage };
    }

    private ContentPart WithId(ContentPart part)
    {
        if (part is not ToolCall { Id: NoId } call)
        {
            return part;
        }

        int number = Interlocked.Increment(ref _lastId);
        return new ToolCall($"call_{number}", call.Name, call.Arguments);
    }

    private IEnumerable<ModelDelta> Deltas(ContentPart part) => part switch
    {
        TextPart text => Chunks(text.Text).Select(chunk => new ModelDelta(DeltaKind.Text, chunk)),
        ReasoningPart reasoning => Chunks(reasoning.Text).Select(chunk => new ModelDelta(DeltaKind.Reasoning, chunk)),
        ToolCall call => Chunks(Encoding.UTF8.GetString(call.Arguments.Span))
            .Select(chunk => new ModelDelta(DeltaKind.Arguments, chunk) { CallId = call.Id, ToolName = call.Name }),
        _ => [],
    };

    private IEnumerable<string> Chunks(string text)
    {
        int start = 0;
        while (start < text.Length)
        {
            int length = Math.Min(ChunkSize, text.Length - start);
            if (char.IsSurrogatePair(text, start + length - 1))
            {
                length++;
            }

            yield return text.Substring(start, length);
            start += length;
        }
    }
}
