using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using ModelContextProtocol.Protocol;

namespace TypedTools.Bridges.Tests;

public sealed class StructuredContentTests
{
    private const string Rows = """{"rows":[{"id":1,"name":"thé"},{"id":2}],"more":false}""";

    [Theory]
    [InlineData(Rows, "Found 2 rows.")]
    [InlineData(Rows, """{"rows":[{"id":1,"name":"thé"}],"more":false}""")]
    [InlineData("""{"errors":[]}""", "Checked string[] args.")]
    [InlineData("""{"errors":{}}""", "Checked main() {} only.")]
    [InlineData("""{"failed":[1]}""", "See [1].")]
    [InlineData("[]", "Checked string[] args.")]
    [InlineData("""{"errors":0}""", "Warnings:", "0")]
    [InlineData("""{"backup":"ok"}""", "Upload:", "ok")]
    [InlineData("""{"result":2,"page":2}""", "2")]
    [InlineData(Rows, """Found [2] {rows": [""")]
    [InlineData("""{"result":2}""", "Found 2 rows.")]
    [InlineData("""{"result":"rows"}""", "Found 2 rows.")]
    [InlineData("""{"result":[1,2,3]}""", "1", "2")]
    [InlineData("""{"rows":[]}""", "Done.")]
    [InlineData("[1,2]", "Found 2 rows.")]
    [InlineData("""{"n":1e99999999999}""", """{"n":1}""")]
    public async Task The_model_reads_structured_content_that_the_text_lacks(string structured, params string[] texts)
    {
        ToolResultPart seen = await SeenByModelAsync(Answer(structured, texts));

        Assert.Equal(string.Join('\n', [.. texts, structured]), seen.Text);
    }

    [Theory]
    [InlineData(Rows, Rows)]
    [InlineData(Rows, "{ \"more\": false,\n  \"rows\": [ { \"name\": \"th\\u00e9\", \"id\": 1.0 }, { \"id\": 2 } ] }")]
    [InlineData(Rows, "Found 2 rows.", Rows)]
    [InlineData(Rows, "Found [two] rows, café {x}:\n```json\n" + Rows + "\n```")]
    [InlineData("""{"result":42}""", "42")]
    [InlineData("""{"result":"a \"b\""}""", "a \"b\"")]
    [InlineData("""{"result":"a"}""", "\"a\"")]
    [InlineData("""{"result":[1,2]}""", "[1, 2]")]
    [InlineData("""{"result":["a",{"id":2}]}""", "a", "{ \"id\": 2 }")]
    [InlineData("""{"content":"the file"}""", "the file")]
    [InlineData("\"plain\"", "plain")]
    [InlineData("{}", "Done.")]
    [InlineData("""{"result":[]}""", "[]")]
    [InlineData("""{"rows":[{"id":1}]}""", """Found [{"id":1}].""")]
    [InlineData("""{"content":"a file that is too long to be there by chance"}""", "Read:", "a file that is too long to be there by chance")]
    public async Task Text_that_holds_the_structured_content_is_not_doubled(string structured, params string[] texts)
    {
        ToolResultPart seen = await SeenByModelAsync(Answer(structured, texts));

        Assert.Equal(string.Join('\n', texts), seen.Text);
    }

    [Theory]
    [InlineData("""{"result":"the file","ok":true}""", """{"result":"[the text above]","ok":true}""", "the file")]
    [InlineData("""{"result":"a\nb","ok":true}""", """{"result":"[the text above]","ok":true}""", "a", "b")]
    [InlineData("""{"files":[{"text":"the file","size":8}]}""", """{"files":[{"text":"[the text above]","size":8}]}""", "the file")]
    [InlineData(Rows, """{"rows":"[the text above]","more":false}""", """[{"id":1,"name":"thé"},{"id":2}]""")]
    public async Task The_model_reads_the_text_once_and_what_stands_beside_it(string structured, string added, params string[] texts)
    {
        ToolResultPart seen = await SeenByModelAsync(Answer(structured, texts));

        Assert.Equal(string.Join('\n', [.. texts, added]), seen.Text);
    }

    [Fact]
    public async Task An_error_keeps_its_details()
    {
        CallToolResult answer = Answer("""{"retryAfter":30}""", "Too many requests.");
        answer.IsError = true;

        ToolResultPart seen = await SeenByModelAsync(answer);

        Assert.Equal((true, "Too many requests.\n{\"retryAfter\":30}"), (seen.IsError, seen.Text));
    }

    [Fact]
    public async Task The_model_gets_an_image_and_the_data_about_it_but_not_the_image_again_as_text()
    {
        CallToolResult answer = Answer($$"""{"width":1,"data":"{{Convert.ToBase64String(PngBytes)}}"}""");
        answer.Content.Add(ImageContentBlock.FromBytes(PngBytes, "image/png"));

        ToolResultPart seen = await SeenByModelAsync(answer);

        Assert.Equal(PngBytes, seen.Content.OfType<Media>().Single().Data.ToArray());
        Assert.Equal("""{"width":1,"data":"[attached]"}""", seen.Text);
    }

    [Fact]
    public async Task The_model_reads_the_data_beside_a_binary_that_it_is_not_sent()
    {
        CallToolResult answer = Answer(Rows);
        answer.Content.Add(new EmbeddedResourceBlock { Resource = BlobResourceContents.FromBytes(new byte[1], "files://a.bin") });

        Assert.Equal("[Resource: files://a.bin]\n" + Rows, (await SeenByModelAsync(answer)).Text);
    }

    [Fact]
    public async Task A_served_tools_summary_still_stands_in_for_its_result()
    {
        await using var server = new TestServer(Link.Stream, mcp => mcp.WithTypedTools(Shop.FindTool.WithSummary(_ => "One product.")));

        ToolResult result = await (await server.ConnectAsync()).Tools[0].CallAsync("""{"name":"tea"}""");

        Assert.Equal(("One product.", """{"name":"tea","price":2.5}"""), (result.Text, result.Json.Decode()));
    }

    private static CallToolResult Answer(string structured, params string[] texts) => new()
    {
        Content = [.. texts.Select(text => new TextContentBlock { Text = text })],
        StructuredContent = JsonElement.Parse(structured),
    };

    internal static async Task<ToolResultPart> SeenByModelAsync(CallToolResult answer)
    {
        await using var server = new TestServer(Link.Stream, mcp => mcp
            .WithListToolsHandler((_, _) => new(new ListToolsResult { Tools = [new() { Name = "query" }] }))
            .WithCallToolHandler((_, _) => new(answer)));
        ScriptedModel model = new ScriptedModel().Call("shop_query").Reply("Done.");

        await Scope(new() { Tools = [await server.ConnectAsync()] }, Model(model)).RunAsync("Go.");

        return Assert.Single(model.Requests[1].ToolResults);
    }
}
