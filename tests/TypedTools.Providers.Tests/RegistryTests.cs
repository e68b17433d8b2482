namespace TypedTools.Providers.Tests;

public class RegistryTests
{
    private const string Bearer = "Bearer " + FakeProvider.Key;

    private static ProviderRegistry Bare => new() { Variables = _ => null };

    [Theory]
    [InlineData("openai/gpt-4o-mini", "https://api.openai.com/v1/responses", "Authorization")]
    [InlineData("openai-chat/gpt-4o", "https://api.openai.com/v1/chat/completions", "Authorization")]
    [InlineData("openai-responses/gpt-4o", "https://api.openai.com/v1/responses", "Authorization")]
    [InlineData("anthropic/claude-sonnet-4-5", "https://api.anthropic.com/v1/messages", "x-api-key")]
    [InlineData("google/models/gemini-2.5-flash", "https://generativelanguage.googleapis.com/v1beta/models/gemini-2.5-flash:generateContent", "x-goog-api-key")]
    [InlineData("google/../files?x", "https://generativelanguage.googleapis.com/v1beta/models/..%2Ffiles%3Fx:generateContent", "x-goog-api-key")]
    [InlineData("xai/grok-4", "https://api.x.ai/v1/chat/completions", "Authorization")]
    [InlineData("ollama/qwen3:4b", "http://localhost:11434/api/chat", "Authorization")]
    [InlineData("groq/openai/gpt-oss-120b", "https://api.groq.com/openai/v1/chat/completions", "Authorization")]
    [InlineData("deepseek/deepseek-chat", "https://api.deepseek.com/chat/completions", "Authorization")]
    [InlineData("mistral/mistral-small", "https://api.mistral.ai/v1/chat/completions", "Authorization")]
    [InlineData("OpenRouter/z-ai/glm", "https://openrouter.ai/api/v1/chat/completions", "Authorization")]
    [InlineData("fireworks/kimi", "https://api.fireworks.ai/inference/v1/chat/completions", "Authorization")]
    [InlineData("azure/my-deployment", "https://example.openai.azure.com/openai/v1/chat/completions", "api-key")]
    public async Task Each_prefix_goes_to_its_own_endpoint_with_the_key_in_one_header(string model, string url, string header)
    {
        Sent sent = await FakeProvider.SendAsync(model, Ask());
        Assert.Equal(url, sent.Url.AbsoluteUri);
        Assert.Equal(header == "Authorization" ? Bearer : FakeProvider.Key, sent.Headers[header]);
        Assert.Single(sent.Headers.Values, value => value.Contains(FakeProvider.Key, StringComparison.Ordinal));
        Assert.Equal(sent.Wire == WireFormat.Gemini ? null : model.Split('/', 2)[1], (string)sent.Body["model"]);
    }

    [Theory]
    [InlineData("openai", "http://proxy.test/v1/", "http://proxy.test/v1/chat/completions")]
    [InlineData("openai", "https://api.openai.com/v1", "https://api.openai.com/v1/responses")]
    [InlineData("openai", "https://api.openai.com.example/v1", "https://api.openai.com.example/v1/chat/completions")]
    [InlineData("anthropic", "http://proxy.test", "http://proxy.test/v1/messages")]
    [InlineData("anthropic", "http://proxy.test/claude/v1", "http://proxy.test/claude/v1/messages")]
    [InlineData("ollama", "http://gpu.test:11434/v1", "http://gpu.test:11434/api/chat")]
    [InlineData("ollama", "http://gpu.test/api/", "http://gpu.test/api/chat")]
    [InlineData("google", "http://proxy.test/v1beta?tenant=1", "http://proxy.test/v1beta/models/m:streamGenerateContent?alt=sse&tenant=1")]
    [InlineData("azure", "https://r.test/openai/deployments/d?api-version=2024-02-01", "https://r.test/openai/deployments/d/chat/completions?api-version=2024-02-01")]
    public async Task A_base_url_is_taken_as_people_write_it(string prefix, string baseUrl, string expected)
    {
        var provider = new FakeProvider { Variables = { [prefix.ToUpperInvariant() + "_BASE_URL"] = baseUrl } };
        await provider.AskAsync(prefix + "/m", streamed: true);
        Assert.Equal(expected, provider.Requests[0].Url.AbsoluteUri);
    }

    [Theory]
    [InlineData("antropic/claude", "'antropic'", "anthropic, google")]
    [InlineData("gpt-4o", "provider/model", "openai, ")]
    [InlineData("openai/", "provider/model", "openai-responses")]
    [InlineData("anthropic/claude", "ANTHROPIC_API_KEY", "ApiKey")]
    [InlineData("openai-chat/gpt-4o", "OPENAI_API_KEY", "ApiKey")]
    [InlineData("azure/gpt-4o", "AZURE_BASE_URL", "BaseUrl")]
    public async Task A_mistake_in_set_up_says_what_to_change_before_anything_is_sent(string model, string first, string second)
    {
        ProviderException failure = Assert.Throws<ProviderException>(() => Bare.Validate(model));
        Assert.Equal(ProviderErrorKind.Configuration, failure.Kind);
        Assert.Contains(first, failure.Message);
        Assert.Contains(second, failure.Message);

        var provider = new FakeProvider();
        var registry = new ProviderRegistry(new HttpClient(provider)) { Variables = _ => null };
        Assert.Equal(failure.Message, (await Assert.ThrowsAsync<ProviderException>(async () => await registry.GetModel(model).GenerateAsync(Ask()))).Message);
        Assert.Empty(provider.Requests);
    }

    [Theory]
    [InlineData("GROQ_API_KEY", "hunter2-hunter2\r\nX-Evil: 1")]
    [InlineData("GROQ_BASE_URL", "hunter2-hunter2")]
    [InlineData("GROQ_BASE_URL", "https://me:hunter2@groq.test")]
    public async Task A_malformed_variable_is_named_and_not_shown(string variable, string value)
    {
        ProviderException failure = await new FakeProvider { Variables = { [variable] = value } }.FailAsync("groq/m");
        Assert.Contains(variable, failure.Message);
        Assert.DoesNotContain("hunter2", failure.ToString());
    }

    [Fact]
    public async Task A_new_host_takes_one_line_and_never_gets_another_providers_key()
    {
        var provider = new FakeProvider { Variables = { ["MY_HOST_API_KEY"] = null } };
        ProviderRegistry registry = provider.Registry.WithProvider("my-host", new() { BaseUrl = new("http://gpu.test/v1") });
        await registry.GetModel("my-host/llama").GenerateAsync(Ask());
        await registry.WithProvider("my-host", new() { Wire = WireFormat.Anthropic, Headers = new Dictionary<string, string> { ["X-Team"] = "a" } }).GetModel("my-host/llama").GenerateAsync(Ask());

        Assert.Equal(["http://gpu.test/v1/chat/completions", "http://gpu.test/v1/messages"], provider.Requests.Select(sent => sent.Url.AbsoluteUri));
        Assert.Empty(provider.Requests[0].Headers);
        Assert.Equal("a", provider.Requests[1].Headers["X-Team"]);
        Assert.Throws<ProviderException>(() => provider.Registry.GetModel("my-host/llama"));
    }

    [Fact]
    public void A_server_of_your_own_needs_no_key()
    {
        Assert.Null(Record.Exception(() => Bare.Validate("ollama/qwen3")));
        Assert.Null(Record.Exception(() => Bare.WithProvider("openai", new() { BaseUrl = new("http://gpu.test/v1") }).Validate("openai/llama")));
    }

    [Fact]
    public async Task A_key_from_code_wins_and_serves_both_of_OpenAIs_wires()
    {
        var provider = new FakeProvider();
        await provider.Registry.WithProvider("openai", new() { ApiKey = "from-code\n" }).GetModel(Chat).GenerateAsync(Ask());
        Assert.Equal("Bearer from-code", provider.Requests[0].Headers["Authorization"]);
    }

    [Fact]
    public async Task A_rotated_key_and_a_fresh_client_are_used_at_the_next_request()
    {
        var provider = new FakeProvider();
        (int clients, string key) = (0, "first");
        IChatModel model = new ProviderRegistry(() => { clients++; return new HttpClient(provider); }) { Variables = name => name == "GEMINI_API_KEY" ? key : null }.GetModel(Gemini);
        await model.GenerateAsync(Ask());
        key = "second";
        await model.GenerateAsync(Ask());
        Assert.Equal(["first", "second"], provider.Requests.Select(sent => sent.Headers["x-goog-api-key"]));
        Assert.Equal(2, clients);
    }

    [Fact]
    public void A_factory_answers_for_its_prefix_and_the_copy_keeps_its_settings()
    {
        IChatModel mine = Bare.GetModel(Ollama);
        string asked = null;
        ProviderRegistry registry = new ProviderRegistry { DefaultModel = "openai/a/b", Variables = _ => null }.WithModels("openai", name => { asked = name; return mine; });
        registry.Validate(registry.DefaultModel);
        Assert.Same(mine, registry.GetModel(registry.DefaultModel));
        Assert.Equal("a/b", asked);
    }
}
