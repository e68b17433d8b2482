using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using TypedTools.AspNetCore;
using TypedTools.Testing;

namespace TypedTools.Web.Tests;

/// <summary>Tests of the endpoints on a real Kestrel server.</summary>
public abstract class ChatServerTests : IAsyncDisposable
{
    private WebApplication _app;

    internal ScriptedModel Model { get; } = new();

    internal Bank Bank { get; } = new();

    internal LogCapture Log { get; } = new();

    internal IThreadStore Store { get; set; } = new MemoryThreadStore();

    internal ChatEndpointOptions Options { get; set; } = new() { Owner = http => http.Request.Cookies["visitor"] };

    internal Uri Address => new(_app.Urls.Single());

    public async ValueTask DisposeAsync()
    {
        await (_app?.DisposeAsync() ?? default);
        GC.SuppressFinalize(this);
    }

    internal static async Task<JsonElement> ExpectProblemAsync(int status, string code, Task<HttpResponseMessage> request)
    {
        using HttpResponseMessage response = await request;
        string body = await response.Content.ReadAsStringAsync();
        Assert.True(status == (int)response.StatusCode, $"{response.StatusCode}: {body}");
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType.MediaType);
        var problem = JsonElement.Parse(body);
        Assert.Equal(($"{status}", code), (problem.Text("status"), problem.Text("code")));
        return problem;
    }

    internal ChatClient As(string visitor) => new(Address, visitor);

    /// <summary>Starts the server, and returns Ada's client.</summary>
    internal async Task<ChatClient> StartAsync(Action<IServiceCollection> services = null, Action<WebApplication, IEndpointConventionBuilder> configure = null, Step step = null)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Logging.AddProvider(Log);
        builder.Services.AddRoutingCore().AddSingleton(Store).AddTypedTools(options =>
        {
            options.ModelFactories["scripted"] = name => name == "model" ? Model : new ScriptedModel().Otherwise($"I am {name}.");
            options.Models.Add("scripted/model");
            options.Models.Add("scripted/large");
        });
        services?.Invoke(builder.Services);
        _app = builder.Build();

        Tool locate = Tool.FromSchema("locate", "Asks the browser where it is.", """{"type":"object"}"""u8.ToArray());
        Tool clerk = Steps.Scope(new() { Tools = Bank.Tools }, Steps.Model()).AsTool("clerk", "Does the banking.");
        IEndpointConventionBuilder chat = _app.MapChat("/api/chat", step ?? Steps.Scope(new() { Tools = [Bank.Tools, locate, clerk] }, Steps.Model()), Options);
        configure?.Invoke(_app, chat);
        await _app.StartAsync();
        return As("ada");
    }
}
