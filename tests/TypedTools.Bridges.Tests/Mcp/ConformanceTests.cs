using System.Text.Json;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Bridges.Tests;

public sealed partial class ConformanceTests
{
    private const string RichSchema = """
        {"$schema":"https://json-schema.org/draft/2020-12/schema","type":"object","$defs":{"address":{"type":"object","properties":{"city":{"type":"string"}}}},
        "properties":{"address":{"$ref":"#/$defs/address"}},"additionalProperties":false}
        """;

    [Theory]
    [InlineData("tools-list")]
    [InlineData("tools-call-simple-text")]
    [InlineData("tools-call-image")]
    [InlineData("tools-call-audio")]
    [InlineData("tools-call-embedded-resource")]
    [InlineData("tools-call-mixed-content")]
    [InlineData("tools-call-with-logging")]
    [InlineData("tools-call-error")]
    [InlineData("tools-call-with-progress")]
    [InlineData("tools-call-sampling")]
    [InlineData("tools-call-elicitation")]
    [InlineData("json-schema-2020-12")]
    public async Task Served_tools_pass_the_protocols_own_scenario(string scenario)
    {
        string suite = Programs.Package("conformance");
        Tool rich = Tool.FromSchema("json_schema_2020_12_tool", "Has a rich schema.", Utf8(RichSchema), (_, _, _) => new(ToolResult.FromText("ok")));
        await using var server = new TestServer(Link.SessionHttp, mcp => mcp.WithTypedTools([.. Scenarios.Tools, rich]));
        await server.StartAsync();

        string report = await Programs.RunNodeAsync(suite, "server", "--url", server.Url.ToString(), "--scenario", scenario);

        Assert.Matches(@"Passed: ([1-9]\d*)/\1, 0 failed", report);
    }

    /// <summary>The tools that the suite calls, by the names that it expects.</summary>
    public static partial class Scenarios
    {
        private static readonly Media Note = Media.Document(Utf8("A note."), "text/plain", "note.txt");

        /// <summary>Returns text.</summary>
        [Tool]
        public static string TestSimpleText() => "Hello.";

        /// <summary>Returns an image.</summary>
        [Tool]
        public static Media TestImageContent() => Media.Image(PngBytes);

        /// <summary>Returns audio.</summary>
        [Tool]
        public static Media TestAudioContent() => Media.Audio(WavBytes);

        /// <summary>Returns a document.</summary>
        [Tool]
        public static Media TestEmbeddedResource() => Note;

        /// <summary>Returns some of each.</summary>
        [Tool]
        public static ToolResult TestMultipleContentTypes() => ToolResult.FromContent(["Hello.", Media.Image(PngBytes), Note]);

        /// <summary>Fails.</summary>
        [Tool]
        public static string TestErrorHandling() => throw new ToolException("It failed.");

        /// <summary>Reports progress.</summary>
        [Tool]
        public static async Task TestToolWithProgressAsync(ToolContext context)
        {
            for (int done = 0; done <= 100; done += 50)
            {
                await context.ReportProgressAsync(null, done, 100);
                await Task.Delay(50);
            }
        }

        /// <summary>Asks the user.</summary>
        [Tool]
        public static async Task<string> TestElicitationAsync(string message, [ToolService] McpServer server) =>
            (await server.ElicitAsync(new() { Message = message, RequestedSchema = new() { Properties = { ["username"] = new ElicitRequestParams.StringSchema() } } })).Action;

#pragma warning disable MCP9005 // The suite still covers logging and sampling, which newer revisions drop.
        /// <summary>Logs.</summary>
        [Tool]
        public static async Task TestToolWithLoggingAsync([ToolService] McpServer server)
        {
            foreach (string stage in (string[])["\"started\"", "\"working\"", "\"done\""])
            {
                await server.SendNotificationAsync(
                    NotificationMethods.LoggingMessageNotification, new LoggingMessageNotificationParams { Level = LoggingLevel.Info, Data = JsonElement.Parse(stage) });
            }
        }

        /// <summary>Asks the client's model.</summary>
        [Tool]
        public static async Task<string> TestSamplingAsync(string prompt, [ToolService] McpServer server) =>
            (await server.SampleAsync(new CreateMessageRequestParams { MaxTokens = 100, Messages = [new() { Content = [new TextContentBlock { Text = prompt }] }] })).Model;
#pragma warning restore MCP9005
    }
}
