using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ModelContextProtocol.Client;
using TypedTools.Bridges.Server;
using TypedTools.Mcp;

if (args is ["abandon", string command, .. string[] arguments])
{
    // An application that exits without disposing of its connection.
    await McpConnection.ConnectAsync("p", () => new StdioClientTransport(new() { Command = command, Arguments = arguments }));
    Environment.Exit(0);
}

// A server on stdio that tests can kill.
HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
builder.Services.AddMcpServer().WithStdioServerTransport().WithTypedTools(ProcessTools.Tools);
await builder.Build().RunAsync();
