using System.Text;
using System.Text.Json;
using Microsoft.Extensions.AI;
using Microsoft.SemanticKernel;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Benchmarks;

/// <summary>Each contender's way from the bytes of the arguments to the bytes of the result.</summary>
internal static class Dispatchers
{
    public static Dispatcher For(Contender contender, Call call) => contender switch
    {
        Contender.TypedTools => async arguments => (await call.Tool.InvokeAsync(arguments)).Utf8,
        Contender.ExtensionsAI => ExtensionsAI(PeerTools.ToFunction(call.Method)),
        Contender.SemanticKernel => SemanticKernel(KernelFunctionFactory.CreateFromMethod(call.Method, PeerJson.Default.Options)),
        Contender.McpSdk => McpSdk(McpServerTool.Create(call.Method, new() { SerializerOptions = PeerJson.Default.Options })),
        _ => call.ByHand,
    };

    // The peers take a dictionary. One pooled document fills it faster than the deserializer that their own clients use.
    private static T Fill<T>(T values, JsonDocument arguments)
        where T : IDictionary<string, object?>
    {
        foreach (JsonProperty property in arguments.RootElement.EnumerateObject())
        {
            values[property.Name] = property.Value;
        }

        return values;
    }

    private static byte[] ToBytes(object result) => JsonSerializer.SerializeToUtf8Bytes(result, result.GetType(), PeerJson.Default);

    private static Dispatcher ExtensionsAI(AIFunction function) => async arguments =>
    {
        using var document = JsonDocument.Parse(arguments);
        return ToBytes(await function.InvokeAsync(Fill(new AIFunctionArguments(), document)));
    };

    private static Dispatcher SemanticKernel(KernelFunction function)
    {
        var kernel = new Kernel();
        return async arguments =>
        {
            using var document = JsonDocument.Parse(arguments);
            return ToBytes((await function.InvokeAsync(kernel, Fill(new KernelArguments(), document))).GetValue<object>());
        };
    }

    private static Dispatcher McpSdk(McpServerTool tool)
    {
        var server = McpServer.Create(new StreamServerTransport(Stream.Null, Stream.Null), new());
        var request = new JsonRpcRequest { Method = RequestMethods.ToolsCall };
        return async arguments =>
        {
            using var document = JsonDocument.Parse(arguments);
            Dictionary<string, JsonElement> values = [];
            foreach (JsonProperty property in document.RootElement.EnumerateObject())
            {
                values[property.Name] = property.Value;
            }

            CallToolResult result = await tool.InvokeAsync(new(server, request, new() { Name = tool.ProtocolTool.Name, Arguments = values }));
            return Encoding.UTF8.GetBytes(((TextContentBlock)result.Content[0]).Text);
        };
    }
}
