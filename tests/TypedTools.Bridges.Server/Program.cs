using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using TypedTools.Bridges.Server;
using TypedTools.Mcp;

// A server on stdio that tests can kill.
HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
builder.Services.AddMcpServer().WithStdioServerTransport().WithTypedTools(ProcessTools.Tools);
await builder.Build().RunAsync();
