using Microsoft.AspNetCore.HostFiltering;
using Notebook;
using TypedTools;
using TypedTools.Mcp;

if (args is ["--http", .. string[] rest])
{
    WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(rest);

    // Older clients can be asked for approval only within a session.
    AddNotebook(builder.Services).WithHttpTransport(options => options.Stateless = false);

    // Nobody signs in here, so a web page must not reach the server under a name of its own.
    string[] localHosts = ["localhost", "127.0.0.1", "[::1]"];
    builder.Services.Configure<HostFilteringOptions>(options => options.AllowedHosts = localHosts);
    WebApplication app = builder.Build();
    app.MapMcp("/mcp");
    await app.RunAsync();
}
else
{
    HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
    AddNotebook(builder.Services).WithStdioServerTransport();

    // Standard output carries the protocol.
    builder.Logging.AddConsole(options => options.LogToStandardErrorThreshold = LogLevel.Trace);
    await builder.Build().RunAsync();
}

static IMcpServerBuilder AddNotebook(IServiceCollection services) => services
    .AddSingleton<NoteStore>()
    .AddScoped<NoteTools>()
    .AddMcpServer()
    .WithTypedTools(ToolSet.FromServices<NoteTools>());
