using System.Text;
using Microsoft.Extensions.AI;
using TypedTools.Providers;

namespace TypedTools.Extensions.AI;

/// <summary>A chat client as a model.</summary>
internal sealed class ChatClientModel : IChatModel
{
    private readonly IChatClient _client;
    private readonly ChatClientModelOptions _options;
    private readonly string _provider;

    public ChatClientModel(IChatClient client, ChatClientModelOptions options)
    {
        _client = client;
        _options = options;
        ChatClientMetadata? metadata = client.GetService<ChatClientMetadata>();
        Name = options.Name ?? NameOf(metadata);
        _provider = Name.Split('/', 2)[0];
    }

    public string Name { get; }

    public async ValueTask<ModelReply> GenerateAsync(
        ModelRequest request,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        bool hasExtras = request.Settings is { ExtraBody: not null } or { ExtraHeaders.Count: > 0 };
        if (hasExtras && _options.ConfigureRequest is null)
        {
            throw ClientFailures.Unsupported(
                _provider,
                "A chat client cannot take ExtraBody or ExtraHeaders. "
                + "Pass them to its SDK in ChatClientModelOptions.ConfigureRequest.");
        }

        List<ChatMessage> messages = ChatHistoryWriter.Write(request.Messages, _provider);
        ChatOptions options = ChatOptionsWriter.Write(request);
        _options.ConfigureRequest?.Invoke(options, request);

        // What the listener throws is the caller's own, and passes as it is.
        bool inListener = false;
        try
        {
            if (request.OnDelta is not { } listener)
            {
                ChatResponse response = await _client
                    .GetResponseAsync(messages, options, cancellationToken)
                    .ConfigureAwait(false);
                return ChatResponseReader.Read(response, request, _provider);
            }

            List<ChatResponseUpdate> updates = [];
            IAsyncEnumerable<ChatResponseUpdate> stream =
                _client.GetStreamingResponseAsync(messages, options, cancellationToken);
            await foreach (ChatResponseUpdate update in stream.ConfigureAwait(false))
            {
                updates.Add(update);
                foreach (AIContent content in update.Contents)
                {
                    if (DeltaOf(content, request) is { Text.Length: > 0 } delta)
                    {
                        inListener = true;
                        await listener(delta).ConfigureAwait(false);
                        inListener = false;
                    }
                }
            }

            return ChatResponseReader.Read(updates.ToChatResponse(), request, _provider);
        }
        catch (Exception failure) when (!inListener && ClientFailures.IsTheProviders(failure, cancellationToken))
        {
            throw ClientFailures.Wrap(_provider, failure, _options.GetStatusCode);
        }
    }

    private static string NameOf(ChatClientMetadata? metadata)
    {
        string provider = metadata?.ProviderName ?? "chat-client";
        string model = metadata?.DefaultModelId ?? "default";
        return $"{provider}/{model}";
    }

    private static ModelDelta? DeltaOf(AIContent content, ModelRequest request) => content switch
    {
        TextContent text => new ModelDelta(DeltaKind.Text, text.Text),
        TextReasoningContent reasoning => new ModelDelta(DeltaKind.Reasoning, reasoning.Text),
        ErrorContent { ErrorCode: ChatResponseReader.RefusalCode } refusal =>
            new ModelDelta(DeltaKind.Text, refusal.Message),
        FunctionCallContent { InformationalOnly: false, Exception: null } call => ArgumentsDeltaOf(call, request),
        _ => null,
    };

    // A chat client hands over a call only when it is whole.
    private static ModelDelta ArgumentsDeltaOf(FunctionCallContent call, ModelRequest request)
    {
        string arguments = Encoding.UTF8.GetString(FunctionValues.WriteArguments(call.Arguments).Span);
        return new ModelDelta(DeltaKind.Arguments, arguments)
        {
            CallId = call.CallId,
            ToolName = WireNames.Original(call.Name, request.Tools),
        };
    }
}
