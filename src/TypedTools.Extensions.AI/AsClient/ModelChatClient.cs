using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>A model as a chat client.</summary>
internal sealed class ModelChatClient(IChatModel model, ModelSettings settings) : IChatClient
{
    private readonly ChatClientMetadata _metadata = MetadataOf(model.Name);

    public async Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ModelRequest request = RequestOf(messages, options);
        ModelReply reply = await model.GenerateAsync(request, cancellationToken).ConfigureAwait(false);
        var message = new ChatMessage(ChatRole.Assistant, ReplyContents.Write(reply.Message)) { MessageId = reply.Id };
        return new ChatResponse(message)
        {
            ResponseId = reply.Id,
            ModelId = reply.Model ?? _metadata.DefaultModelId,
            FinishReason = FinishOf(reply),
            Usage = UsageCounts.Write(reply.Usage),
            RawRepresentation = reply,
        };
    }

    public async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        using var reading = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        Channel<ModelDelta> deltas = Channel.CreateBounded<ModelDelta>(capacity: 1);
        Task<ModelReply> generating = GenerateAsync(RequestOf(messages, options), deltas.Writer, reading.Token);
        try
        {
            // The provider's id comes only with the whole reply, and updates need one from the start.
            string messageId = Guid.NewGuid().ToString("N");
            bool sentText = false;
            bool sentReasoning = false;
            await foreach (ModelDelta delta in deltas.Reader.ReadAllAsync(cancellationToken).ConfigureAwait(false))
            {
                AIContent content;
                if (delta.Kind == DeltaKind.Text)
                {
                    sentText = true;
                    content = new TextContent(delta.Text);
                }
                else
                {
                    sentReasoning = true;
                    content = new TextReasoningContent(delta.Text);
                }

                yield return new ChatResponseUpdate(ChatRole.Assistant, [content])
                {
                    MessageId = messageId,
                    ModelId = _metadata.DefaultModelId,
                };
            }

            ModelReply reply = await generating.ConfigureAwait(false);
            List<AIContent> unsent = ReplyContents.Write(reply.Message);
            unsent.RemoveAll(content => content switch
            {
                TextContent => sentText,
                TextReasoningContent => sentReasoning,
                _ => false,
            });
            var usage = new UsageContent(UsageCounts.Write(reply.Usage));
            yield return new ChatResponseUpdate(ChatRole.Assistant, [.. unsent, usage])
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

    private static ChatClientMetadata MetadataOf(string modelName) =>
        modelName.Split('/', 2) is [string provider, string id]
            ? new ChatClientMetadata(provider, defaultModelId: id)
            : new ChatClientMetadata(modelName);

    private static ChatFinishReason FinishOf(ModelReply reply) => reply.FinishReason switch
    {
        FinishReason.MaxTokens => ChatFinishReason.Length,
        FinishReason.Refusal or FinishReason.ContentFilter => ChatFinishReason.ContentFilter,
        _ when reply.Message.ToolCalls.Count > 0 => ChatFinishReason.ToolCalls,
        FinishReason.Stop or FinishReason.ToolCalls => ChatFinishReason.Stop,
        _ when string.IsNullOrWhiteSpace(reply.ProviderFinishReason) => new ChatFinishReason("other"),
        _ => new ChatFinishReason(reply.ProviderFinishReason),
    };

    private ModelRequest RequestOf(IEnumerable<ChatMessage> messages, ChatOptions? options)
    {
        ArgumentNullException.ThrowIfNull(messages);
        List<Message> history = ChatHistoryReader.Read(messages, _metadata.ProviderName!);
        return ChatOptionsReader.Read(history, options ?? new ChatOptions(), settings);
    }

    private async Task<ModelReply> GenerateAsync(
        ModelRequest request,
        ChannelWriter<ModelDelta> deltas,
        CancellationToken cancellationToken)
    {
        try
        {
            ModelRequest streaming = request with { OnDelta = ForwardAsync };
            return await model.GenerateAsync(streaming, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            deltas.TryComplete();
        }

        ValueTask ForwardAsync(ModelDelta delta) => delta.Kind is DeltaKind.Text or DeltaKind.Reasoning
            ? deltas.WriteAsync(delta, cancellationToken)
            : ValueTask.CompletedTask;
    }
}
