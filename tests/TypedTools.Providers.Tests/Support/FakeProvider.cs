using System.Net;

namespace TypedTools.Providers.Tests;

internal sealed record Sent(Uri Url, IReadOnlyDictionary<string, string> Headers, string Text)
{
    public JsonNode Body => field ??= JsonNode.Parse(Text);

    public WireFormat Wire => Url.AbsolutePath switch
    {
        var path when path.EndsWith("/chat/completions", StringComparison.Ordinal) => WireFormat.ChatCompletions,
        var path when path.EndsWith("/responses", StringComparison.Ordinal) => WireFormat.Responses,
        var path when path.EndsWith("/messages", StringComparison.Ordinal) => WireFormat.Anthropic,
        var path when path.EndsWith("/api/chat", StringComparison.Ordinal) => WireFormat.Ollama,
        _ => WireFormat.Gemini,
    };
}

/// <summary>Every provider at once, in memory. It gives the queued answers, and after them says "Hi".</summary>
internal sealed class FakeProvider : HttpMessageHandler
{
    public const string Key = "sk-secret-0123456789";

    private readonly Queue<Func<CancellationToken, Task<HttpResponseMessage>>> _answers = [];

    public List<Sent> Requests { get; } = [];

    public List<ModelDelta> Deltas { get; } = [];

    public Dictionary<string, string> Variables { get; } = new() { ["AZURE_BASE_URL"] = "https://example.openai.azure.com", ["OTHER_BASE_URL"] = "https://other.example/v1" };

    public TransportOptions Transport { get; init; } = new() { MaxRetries = 0 };

    public ProviderRegistry Registry => new ProviderRegistry(new HttpClient(this))
    {
        Transport = Transport,
        Variables = name => Variables.TryGetValue(name, out string value) ? value : name.EndsWith("_API_KEY", StringComparison.Ordinal) ? Key : null,
    }.WithProvider("other", new());

    /// <summary>What is sent for a request.</summary>
    public static async Task<Sent> SendAsync(string model, ModelRequest request)
    {
        var provider = new FakeProvider();
        await provider.AskAsync(model, request);
        return provider.Requests.Single();
    }

    public FakeProvider Answer(string body, int status = 200, params (string Name, string Value)[] headers) => Answer(new MemoryStream(Encoding.UTF8.GetBytes(body)), status, headers);

    public FakeProvider Answer(Stream body, int status = 200, params (string Name, string Value)[] headers) => Answer(_ =>
    {
        var response = new HttpResponseMessage((HttpStatusCode)status) { Content = new StreamContent(body) };
        foreach ((string name, string value) in headers)
        {
            Assert.True(response.Headers.TryAddWithoutValidation(name, value) || response.Content.Headers.TryAddWithoutValidation(name, value));
        }

        return Task.FromResult(response);
    });

    public FakeProvider Answer(Func<CancellationToken, Task<HttpResponseMessage>> answer)
    {
        _answers.Enqueue(answer);
        return this;
    }

    public async Task<ModelReply> AskAsync(string model, ModelRequest request = null, bool streamed = false, CancellationToken cancellation = default)
    {
        request ??= Ask();
        return await Registry.GetModel(model).GenerateAsync(streamed ? request with { OnDelta = Collect } : request, cancellation);
    }

    public Task<ProviderException> FailAsync(string model, ModelRequest request = null, bool streamed = false) =>
        Assert.ThrowsAsync<ProviderException>(() => AskAsync(model, request, streamed));

    public string Streamed(DeltaKind kind) => string.Concat(Deltas.Where(delta => delta.Kind == kind).Select(delta => delta.Text));

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        long? length = request.Content.Headers.ContentLength;
        byte[] body = await request.Content.ReadAsByteArrayAsync(cancellationToken);
        Assert.Equal(length, body.Length);
        var sent = new Sent(request.RequestUri, request.Headers.ToDictionary(header => header.Key, header => string.Join(",", header.Value), StringComparer.OrdinalIgnoreCase), Encoding.UTF8.GetString(body));
        Requests.Add(sent);
        return _answers.TryDequeue(out var answer) ? await answer(cancellationToken) : new(HttpStatusCode.OK) { Content = new StringContent(Replies.Text(sent.Wire, "Hi")) };
    }

    private ValueTask Collect(ModelDelta delta)
    {
        Deltas.Add(delta);
        return default;
    }
}
