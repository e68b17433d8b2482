using System.Text.Json;
using Json.Schema;
using ModelContextProtocol.Client;
using TypedTools.Providers.Tests;

namespace TypedTools.Bridges.Tests;

/// <summary>Our client against the protocol's reference servers.</summary>
public sealed class ReferenceServerTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public async Task A_run_writes_and_reads_files_through_the_filesystem_server()
    {
        await using McpConnection files = await ConnectAsync("filesystem", _folder);
        await File.WriteAllBytesAsync(Path.Combine(_folder, "dot.png"), PngBytes);
        string path = Path.Combine(_folder, "note.txt");
        ScriptedModel model = new ScriptedModel()
            .Call("filesystem_write_file", JsonSerializer.Serialize(new { path, content = "thé ☕" }))
            .Call("filesystem_read_text_file", JsonSerializer.Serialize(new { path }))
            .Call("filesystem_read_text_file", JsonSerializer.Serialize(new { path = path + ".absent" }))
            .Call("filesystem_read_media_file", JsonSerializer.Serialize(new { path = Path.Combine(_folder, "dot.png") }))
            .Reply("Done.");

        await Scope(new() { Tools = [files] }, Model(model)).RunAsync("Go.");

        Assert.Equal([false, false, true, false], model.ToolRuns.Select(run => run.IsError));
        Assert.Equal("thé ☕", model.ToolRuns[1].Result);
        Assert.Equal(PngBytes, model.Requests[^1].ToolResults[^1].Content.OfType<Media>().Single().Data.ToArray());
        Assert.True(files.Tools["filesystem_write_file"].Hints.Destructive);

        Task<ClientCompletionDetails> ended = files.Client.Completion;
        await files.DisposeAsync();
        Assert.NotNull(Assert.IsType<StdioClientCompletionDetails>(await ended).ExitCode);
    }

    [Fact]
    public async Task Every_kind_of_result_of_the_everything_server_is_kept()
    {
        await using McpConnection server = await ConnectAsync("everything", "stdio");
        Task<ToolResult> CallAsync(string name, string arguments = "{}", ToolContext context = null) => server.Tools["everything_" + name].CallAsync(arguments, context);
        List<ToolProgress> progress = [];

        Assert.Equal("Echo: thé", (await CallAsync("echo", """{"message":"thé"}""")).Text);
        Assert.True((await CallAsync("get-sum", """{"a":"x"}""")).IsError);
        Assert.Equal("image/png", (await CallAsync("get-tiny-image")).Content.OfType<Media>().Single().MediaType);
        Assert.True(JsonElement.Parse((await CallAsync("get-structured-content", """{"location":"Chicago"}""")).Json.Span).TryGetProperty("temperature", out _));
        Assert.Contains("[Resource link: demo://", (await CallAsync("get-resource-links", """{"count":2}""")).Text);
        Assert.Matches(@"\[Resource: demo://.*\]\nResource 1", (await CallAsync("get-resource-reference", """{"resourceType":"Blob","resourceId":1}""")).Text);
        await CallAsync("trigger-long-running-operation", """{"duration":1,"steps":4}""", new()
        {
            OnProgress = step =>
            {
                progress.Add(step);
                return default;
            },
        });
        Assert.Contains(progress, step => step.Total == 4);
    }

    [Theory]
    [InlineData("filesystem")]
    [InlineData("everything")]
    public async Task Every_schema_goes_out_valid_on_every_wire(string name)
    {
        _ = Needs.Data("specs");
        await using McpConnection server = await ConnectAsync(name, name == "filesystem" ? _folder : "stdio");
        Assert.True(server.Tools.Count > 10);

        foreach (ToolSet tools in (ToolSet[])[server.Tools, server.Tools.With(tool => tool.WithStrict())])
        {
            foreach (string model in Wires.Select(row => row.Data))
            {
                Sent sent = await FakeProvider.SendAsync(model, Ask() with { Tools = tools });
                Specs.Check(sent);

                JsonArray declared = (sent.Body["tools"][0]["functionDeclarations"] ?? sent.Body["tools"]).AsArray();
                Assert.Equal(tools.Count, declared.Count);
                foreach ((Tool tool, JsonNode function) in tools.Zip(declared.Select(entry => entry["function"] ?? entry)))
                {
                    JsonNode schema = function["parameters"] ?? function["input_schema"] ?? function["parametersJsonSchema"];
                    Assert.Equal((tool.Name, "object"), ((string)function["name"], (string)schema["type"]));
                    Assert.True(MetaSchemas.Draft202012.Evaluate(JsonSerializer.SerializeToElement(schema)).IsValid, $"{model}: {schema}");
                    Assert.Equal(PropertiesOf(JsonNode.Parse(tool.Schema.Span)), PropertiesOf(schema));
                }
            }
        }
    }

    private static IEnumerable<string> PropertiesOf(JsonNode schema) => (schema["properties"]?.AsObject() ?? []).Select(property => property.Key);

    private static Task<McpConnection> ConnectAsync(string name, string argument)
    {
        StdioClientTransportOptions start = new() { Command = Needs.Program("node"), Arguments = [Programs.Package("server-" + name), argument] };
        return McpConnection.ConnectAsync(name, () => new StdioClientTransport(start), Patient);
    }
}
