using System.Diagnostics;

namespace TypedTools;

/// <summary>The <c>chat</c> span and the metrics of one request to one model.</summary>
internal sealed class ModelTrace : OperationTrace
{
    private bool _hasFirstChunk;

    private ModelTrace(string provider, string model, RunOptions options)
        : base("chat", model, ActivityKind.Client, Instruments.ModelDuration, DimensionsOf(provider, model), options)
    {
    }

    /// <summary>Goes inside all middleware, so that a span is a request that was really made.</summary>
    public static IChatModel Wrap(IChatModel model, RunOptions options)
    {
        bool isObserved = IsWanted(Instruments.ModelDuration)
            || Instruments.Tokens.Enabled
            || Instruments.FirstChunk.Enabled;
        return isObserved ? new TracedModel(model, options) : model;
    }

    private static TagList DimensionsOf(string provider, string model) => new()
    {
        { "gen_ai.provider.name", provider },
        { "gen_ai.request.model", model },
    };

    private static async ValueTask<ModelReply> TraceAsync(
        IChatModel model,
        ModelRequest request,
        RunOptions options,
        CancellationToken cancellationToken)
    {
        string provider = ProviderName(ModelNames.Provider(model.Name));
        using var trace = new ModelTrace(provider, ModelNames.Model(model.Name), options);
        try
        {
            trace.Begin(request);
            ModelRequest timed = trace.TimeFirstChunk(request);
            ModelReply reply = await model.GenerateAsync(timed, cancellationToken).ConfigureAwait(false);
            trace.Complete(reply);
            return reply;
        }
        catch (Exception exception)
        {
            int? status = (int?)(exception as ProviderException)?.StatusCode;
            trace.Span?.SetTag("http.response.status_code", status);
            trace.Fail(exception);
            throw;
        }
    }

    private static string ProviderName(string prefix) => prefix switch
    {
        "openai-chat" or "openai-responses" => "openai",
        "azure" => "azure.ai.openai",
        "google" => "gcp.gemini",
        "mistral" => "mistral_ai",
        "xai" => "x_ai",
        _ => prefix,
    };

    private static string FinishName(ModelReply reply) => reply.FinishReason switch
    {
        FinishReason.Stop => "stop",
        FinishReason.ToolCalls => "tool_call",
        FinishReason.MaxTokens => "length",
        FinishReason.Refusal => "refusal",
        FinishReason.ContentFilter => "content_filter",
        _ => reply.ProviderFinishReason ?? "other",
    };

    private void Begin(ModelRequest request)
    {
        Span?.SetTag("gen_ai.request.max_tokens", request.Settings.MaxOutputTokens)
            .SetTag("gen_ai.request.temperature", request.Settings.Temperature)
            .SetTag("gen_ai.request.stream", request.OnDelta is null ? null : true)
            .SetTag("gen_ai.output.type", request.Output is null ? null : "json");
        if (ContentSpan is { } span)
        {
            string? instructions = request.Instructions is { } text ? TracedContent.Instructions(text) : null;
            span.SetTag("gen_ai.input.messages", TracedContent.Messages(request.Messages));
            span.SetTag("gen_ai.system_instructions", instructions);
        }
    }

    private ModelRequest TimeFirstChunk(ModelRequest request)
    {
        if (request.OnDelta is not { } onDelta)
        {
            return request;
        }

        return request with
        {
            OnDelta = delta =>
            {
                NoteChunk();
                return onDelta(delta);
            },
        };
    }

    private void NoteChunk()
    {
        if (!_hasFirstChunk)
        {
            _hasFirstChunk = true;
            double seconds = Seconds;
            Instruments.FirstChunk.Record(seconds, Dimensions);
            Span?.SetTag("gen_ai.response.time_to_first_chunk", seconds);
        }
    }

    private void Complete(ModelReply reply)
    {
        AddDimension("gen_ai.response.model", reply.Model);
        string finishName = FinishName(reply);
        Span?.SetTag("gen_ai.response.id", reply.Id);
        Span?.SetTag("gen_ai.response.finish_reasons", new[] { finishName });
        ContentSpan?.SetTag("gen_ai.output.messages", TracedContent.Messages([reply.Message], finishName));

        // A host that reports no usage has not used none.
        if (reply.Usage is { TotalTokens: > 0 } usage)
        {
            CountTokens("input", usage.InputTokens);
            CountTokens("output", usage.OutputTokens);
            Span?.SetTag("gen_ai.usage.input_tokens", usage.InputTokens)
                .SetTag("gen_ai.usage.output_tokens", usage.OutputTokens)
                .SetTag("gen_ai.usage.cache_read.input_tokens", usage.CachedTokens)
                .SetTag("gen_ai.usage.cache_creation.input_tokens", usage.CacheWriteTokens)
                .SetTag("gen_ai.usage.reasoning.output_tokens", usage.ReasoningTokens);
        }
    }

    private void CountTokens(string type, long tokens)
    {
        TagList dimensions = Dimensions;
        dimensions.Add("gen_ai.token.type", type);
        Instruments.Tokens.Record(tokens, dimensions);
    }

    private sealed class TracedModel(IChatModel model, RunOptions options) : IChatModel
    {
        public string Name => model.Name;

        public ValueTask<ModelReply> GenerateAsync(
            ModelRequest request,
            CancellationToken cancellationToken = default) =>
            TraceAsync(model, request, options, cancellationToken);
    }
}
