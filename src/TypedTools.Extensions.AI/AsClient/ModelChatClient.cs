using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>A model as a chat client.</summary>
internal sealed class ModelChatClient(IChatModel model, ModelSettings settings) : IChatClient
{
    private readonly ChatClientMetadata _metadata = model.Name.Split('/', 2) is [var provider, var id] ? new(provider, defaultModelId: id) : new(model.Name);

    public async Task<ChatResponse> GetResponseAsync(IEnumerable<ChatMessage> messages, ChatOptions? options = null, CancellationToken cancellationToken = default)
    {
        ModelReply reply = await model.GenerateAsync(RequestOf(messages, options), cancellationToken).ConfigureAwait(false);
        return new(new ChatMessage(ChatRole.Assistant, ReplyContents.Write(reply.Message)) { MessageId = reply.Id })
        {
            ResponseId = reply.Id,
            ModelId = reply.Model ?? _metadata.DefaultModelId,
            FinishReason = FinishOf(reply),
            Usage = UsageCounts.Write(reply.Usage),
            RawRepresentation = reply,
        };
    }

    public async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages, ChatOptions? options = null, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        using var reading = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        Channel<ModelDelta> deltas = Channel.CreateBounded<ModelDelta>(1);
        Task<ModelReply> generating = GenerateAsync(RequestOf(messages, options), deltas.Writer, reading.Token);
        try
        {
            // The provider's id comes only with the whole reply, and updates need one from the start.
            string messageId = Guid.NewGuid().ToString("N");
            bool sentText = false;
            bool sentReasoning = false;
            await foreach (ModelDelta delta in deltas.Reader.ReadAllAsync(cancellationToken).ConfigureAwait(false))
            {
                sentText |= delta.Kind == DeltaKind.Text;
                sentReasoning |= delta.Kind == DeltaKind.Reasoning;
                AIContent content = delta.Kind == DeltaKind.Text ? new TextContent(delta.Text) : new TextReasoningContent(delta.Text);
                yield return new(ChatRole.Assistant, [content]) { MessageId = messageId, ModelId = _metadata.DefaultModelId };
            }

            ModelReply reply = await generating.ConfigureAwait(false);
            List<AIContent> rest = ReplyContents.Write(reply.Message);
            rest.RemoveAll(content => (sentText && content is TextContent) || (sentReasoning && content is TextReasoningContent));
            yield return new(ChatRole.Assistant, [.. rest, new UsageContent(UsageCounts.Write(reply.Usage))])
            {
                MessageId = messageId,
                ResponseId = reply.Id,
                ModelId = reply.Model ?? _metadata.DefaultModelId,
                FinishReason = FinishOf(reply),
                RawRepresentation = reply,
            };
        }
        finally
        {
            // A reader that leaves early ends the request.
            await reading.CancelAsync().ConfigureAwait(false);
            await ((Task)generating).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public object? GetService(Type serviceType, object? serviceKey = null)
    {
        ArgumentNullException.ThrowIfNull(serviceType);
        return serviceKey is null ? Array.Find<object>([this, _metadata, model], serviceType.IsInstanceOfType) : null;
    }

    public void Dispose()
    {
        // The model is the caller's.
    }

    private static ChatFinishReason FinishOf(ModelReply reply) => reply.FinishReason switch
    {
        FinishReason.MaxTokens => ChatFinishReason.Length,
        FinishReason.Refusal or FinishReason.ContentFilter => ChatFinishReason.ContentFilter,
        _ when reply.Message.ToolCalls.Count > 0 => ChatFinishReason.ToolCalls,
        FinishReason.Stop or FinishReason.ToolCalls => ChatFinishReason.Stop,
        _ => new(string.IsNullOrWhiteSpace(reply.ProviderFinishReason) ? "other" : reply.ProviderFinishReason),
    };

    private ModelRequest RequestOf(IEnumerable<ChatMessage> messages, ChatOptions? options)
    {
        ArgumentNullException.ThrowIfNull(messages);
        return ChatOptionsReader.Read(ChatHistoryReader.Read(messages, _metadata.ProviderName!), options ?? new(), settings);
    }

    private async Task<ModelReply> GenerateAsync(ModelRequest request, ChannelWriter<ModelDelta> deltas, CancellationToken cancellationToken)
    {
        try
        {
            return await model.GenerateAsync(
                request with { OnDelta = delta => delta.Kind is DeltaKind.Text or DeltaKind.Reasoning ? deltas.WriteAsync(delta, cancellationToken) : default },
                cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            deltas.TryComplete();
        }
    }
}
