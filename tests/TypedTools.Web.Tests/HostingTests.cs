using System.Collections.Concurrent;
using System.Net;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using TypedTools.Hosting;
using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Web.Tests;

public sealed partial class HostingTests : IDisposable
{
    private readonly LogCapture _log = new();
    private readonly Wire _wire = new();

    [Fact]
    public async Task Configuration_names_the_models_and_a_host_that_is_reached_through_the_client_factory()
    {
        using IHost host = await StartAsync(
            "TypedTools:DefaultModel=local/small", "TypedTools:Models:0=local/large", "TypedTools:Models:1=local/small", "TypedTools:Transport:StallTimeout=00:00:30",
            "TypedTools:Providers:local:BaseUrl=http://127.0.0.1:9/v1", "TypedTools:Providers:local:ApiKey=k1", "TypedTools:Providers:local:Headers:X-Team=blue");
        RunOptions options = host.Services.GetRequiredService<RunOptions>();
        ModelCatalog catalog = host.Services.GetRequiredService<ModelCatalog>();

        Assert.Equal("hello", (await Model().RunAsync("hi", options)).Text);

        Assert.Equal("http://127.0.0.1:9/v1/chat/completions Bearer k1", $"{_wire.Last.RequestUri} {_wire.Last.Headers.Authorization}");
        Assert.Equal(["blue"], _wire.Last.Headers.GetValues("X-Team"));
        Assert.Equal(TimeSpan.FromSeconds(30), options.Providers.Transport.StallTimeout);
        Assert.Equal(["local/small", "local/large"], catalog.Models);
        Assert.Equal("local/large", catalog.Find("local/large").DefaultModel);
        Assert.Null(catalog.Find("local/other"));
    }

    [Fact]
    public async Task A_key_under_its_usual_name_is_found_in_the_configuration_past_a_blank_placeholder()
    {
        using IHost host = await StartAsync("TypedTools:Models=groq/a, groq/b", "TypedTools:Providers:groq:ApiKey=", "GROQ_API_KEY=from-secrets");

        await Model().RunAsync("hi", host.Services.GetRequiredService<RunOptions>());

        Assert.Equal("from-secrets", _wire.Last.Headers.Authorization.Parameter);
        Assert.Equal(["groq/a", "groq/b"], host.Services.GetRequiredService<ModelCatalog>().Models);
    }

    [Theory]
    [InlineData("TypedTools:DefaultModle=openai/x", "TypedTools:DefaultModle is not a setting")]
    [InlineData("TypedTools:DefaultModel=gpt-4o", "provider/model")]
    [InlineData("TypedTools:DefaultModel:0=a/b", "must be one value")]
    [InlineData("TypedTools:Models:0=nobody/x", "'nobody'")]
    [InlineData("TypedTools:Models:0=fireworks/x", "FIREWORKS_API_KEY")]
    [InlineData("TypedTools:Providers:openai=sk-secret", "TypedTools:Providers:openai must be a section")]
    [InlineData("TypedTools:Providers:openai:BaseUrl=sk-secret", "TypedTools:Providers:openai:BaseUrl must be an absolute")]
    [InlineData("TypedTools:Providers:local:Wire=7", "ChatCompletions")]
    [InlineData("TypedTools:Providers:a/b:ApiKey=sk-secret", "slash")]
    [InlineData("TypedTools:Transport:MaxRetries=-1", "MaxRetries is out of range")]
    [InlineData("TypedTools:Transport:RetryDelay=3", "00:00:30")]
    public async Task A_mistake_stops_the_start_and_is_named_with_the_others_but_no_key_is_shown(string setting, string expected)
    {
        var failure = await Assert.ThrowsAsync<OptionsValidationException>(() => StartAsync(setting, "TypedTools:Transport:MaxEventBytes=many", "FIREWORKS_API_KEY="));

        Assert.Equal(2, failure.Failures.Count());
        Assert.Contains(expected, failure.Message);
        Assert.DoesNotContain("sk-secret", failure.Message);
    }

    [Fact]
    public void It_works_with_no_configuration_and_a_second_call_adds_only_its_own_settings()
    {
        using ServiceProvider services = new ServiceCollection().AddTypedTools().AddTypedTools(options => options.DefaultModel = "ollama/llama").BuildServiceProvider(validateScopes: true);

        Assert.Equal("ollama/llama", Assert.Single(services.GetServices<RunOptions>()).Providers.DefaultModel);
    }

    [Theory]
    [InlineData("the default")]
    [InlineData("sockets")]
    [InlineData("classic")]
    [InlineData("wrapped")]
    public void The_client_has_no_time_out_redirects_or_cookies_whatever_handler_the_application_sets_later(string kind)
    {
        IHttpClientBuilder client = new ServiceCollection().AddTypedTools().AddHttpClient(TypedToolsOptions.HttpClientName);
        if (kind != "the default")
        {
            client.ConfigurePrimaryHttpMessageHandler(() => kind switch
            {
                "sockets" => new SocketsHttpHandler(),
                "classic" => new HttpClientHandler(),
                _ => new Wrapper { InnerHandler = new SocketsHttpHandler() },
            });
        }

        using ServiceProvider services = client.Services.BuildServiceProvider();
        HttpMessageHandler handler = services.GetRequiredService<IHttpMessageHandlerFactory>().CreateHandler(TypedToolsOptions.HttpClientName);
        while (handler is DelegatingHandler outer)
        {
            handler = outer.InnerHandler;
        }

        Assert.True(handler is SocketsHttpHandler { AllowAutoRedirect: false, UseCookies: false } or HttpClientHandler { AllowAutoRedirect: false, UseCookies: false });
        Assert.Equal(Timeout.InfiniteTimeSpan, services.GetRequiredService<IHttpClientFactory>().CreateClient(TypedToolsOptions.HttpClientName).Timeout);
    }

    [Fact]
    public async Task Parallel_calls_get_a_scope_each_and_it_is_disposed_however_they_end()
    {
        using IHost host = await StartAsync();
        var model = new ScriptedModel().Calls(("work", """{"how":"well"}"""), ("work", """{"how":"throw"}"""), ("work", """{"how":"spoil"}""")).Reply("done");

        await Scope(new() { Tools = [ToolSet.FromServices<Worker>()], Parallel = true }, Model(model)).RunAsync("private words", host.Services.GetRequiredService<RunOptions>());

        Assert.Equal([1, 1, 1], host.Services.GetRequiredService<ConcurrentBag<UnitOfWork>>().Select(disposed => disposed.Uses));
        Assert.Equal([false, true, false], model.ToolRuns.Select(run => run.IsError));
        Assert.Matches("Error: The tool work failed in call .* thrown", _log.Text);
        Assert.Matches("Error: The services of the tool work .* spoiled", _log.Text);
        Assert.Contains("A run ended (Completed)", _log.Text);
        Assert.DoesNotMatch("private words|well", _log.Text);
    }

    public void Dispose()
    {
        _log.Dispose();
        _wire.Dispose();
    }

    private async Task<IHost> StartAsync(params string[] settings)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new());
        builder.ConfigureContainer(new DefaultServiceProviderFactory(new() { ValidateScopes = true, ValidateOnBuild = true }));
        builder.Configuration.AddInMemoryCollection(settings.Select(setting => setting.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]));
        builder.Logging.AddProvider(_log).AddFilter("TypedTools", LogLevel.Debug);
        builder.Services.AddTypedTools().AddScoped<Worker>().AddScoped<UnitOfWork>().AddSingleton(new ConcurrentBag<UnitOfWork>());
        builder.Services.AddHttpClient(TypedToolsOptions.HttpClientName).ConfigurePrimaryHttpMessageHandler(() => _wire);
        IHost host = builder.Build();
        await host.StartAsync();
        return host;
    }

    internal sealed class UnitOfWork(ConcurrentBag<UnitOfWork> disposed) : IAsyncDisposable
    {
        public int Uses { get; set; }

        public bool Spoiled { get; set; }

        public ValueTask DisposeAsync()
        {
            disposed.Add(this);
            return Spoiled ? throw new InvalidOperationException("spoiled") : default;
        }
    }

    internal sealed partial class Worker(UnitOfWork unit)
    {
        /// <summary>Uses a scoped service.</summary>
        [Tool]
        public string Work(string how)
        {
            (unit.Uses, unit.Spoiled) = (unit.Uses + 1, how == "spoil");
            return how == "throw" ? throw new InvalidOperationException("thrown") : how;
        }
    }

    private sealed class Wrapper : DelegatingHandler;

    private sealed class Wire : HttpMessageHandler
    {
        public HttpRequestMessage Last { get; private set; }

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            Last = request;
            return Task.FromResult(new HttpResponseMessage(HttpStatusCode.OK)
            {
                Content = ChatClient.Json("""{"choices":[{"message":{"role":"assistant","content":"hello"},"finish_reason":"stop"}]}"""),
            });
        }
    }
}
