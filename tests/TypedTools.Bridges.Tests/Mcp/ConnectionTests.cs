using System.Text.Json;
using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using ModelContextProtocol.Client;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Bridges.Tests;

public sealed class ConnectionTests
{
    [Fact]
    public async Task Every_page_of_the_list_is_kept()
    {
        await using TestServer server = Listing(cursor => new() { Tools = [new() { Name = $"t{cursor}" }], NextCursor = cursor switch { null => "1", "1" => "2", _ => null } });

        Assert.Equal(["shop_t", "shop_t1", "shop_t2"], (await server.ConnectAsync()).Tools.Names());
    }

    [Fact]
    public async Task A_list_that_never_ends_is_an_error_that_names_the_server()
    {
        await using TestServer server = Listing(_ => new() { NextCursor = "again" });

        Assert.Matches("'shop'.*same cursor", (await Assert.ThrowsAsync<IOException>(() => server.ConnectAsync())).Message);
    }

    [Fact]
    public async Task A_schema_passes_through_untouched()
    {
        const string Schema = """{"type":"object","x-vendor":[1.50,null],"anyOf":[{"required":["a"]}],"properties":{"a":{"$ref":"#/definitions/a"}},"definitions":{"a":true}}""";
        await using TestServer server = Listing(_ => new() { Tools = [new() { Name = "files.read", InputSchema = JsonElement.Parse(Schema) }] });

        Tool tool = Assert.Single((await server.ConnectAsync()).Tools);

        Assert.Equal(("shop_files.read", Schema), (tool.Name, tool.Schema.Decode()));
    }

    [Fact]
    public async Task The_error_flag_every_block_and_the_structured_content_are_kept()
    {
        byte[] pdf = Utf8("%PDF-1.4");
        ToolResult result = await ReadAsync(new()
        {
            IsError = true,
            StructuredContent = JsonElement.Parse("""{"n":1}"""),
            Content =
            [
                new TextContentBlock { Text = "first" },
                ImageContentBlock.FromBytes(PngBytes, "image/png"),
                AudioContentBlock.FromBytes(WavBytes, "audio/wav"),
                new EmbeddedResourceBlock { Resource = new TextResourceContents { Uri = "notes://1", Text = "a note" } },
                new EmbeddedResourceBlock { Resource = BlobResourceContents.FromBytes(Utf8("as bytes"), "notes://2", "text/plain") },
                new EmbeddedResourceBlock { Resource = BlobResourceContents.FromBytes(pdf, "notes://all/a%20b.pdf", "application/pdf") },
                new ResourceLinkBlock { Uri = "notes://3", Name = "third" },
                new ImageContentBlock { Data = Utf8("!!"), MimeType = "image/png" },
            ],
        });

        Assert.Equal((true, """{"n":1}""", null), (result.IsError, result.Json.Decode(), result.Summary));
        Assert.StartsWith(
            "first\n[Resource: notes://1]\na note\n[Resource: notes://2, text/plain]\nas bytes\n[Resource: notes://all/a%20b.pdf, application/pdf]\n"
            + "[Resource link: notes://3, third]\n[Content that could not be read",
            result.Text);
        Assert.Equal([PngBytes, WavBytes, pdf], result.Content.OfType<Media>().Select(media => media.Data.ToArray()));
        Assert.Equal("a b.pdf", result.Content.OfType<Media>().Last().FileName);
    }

    [Fact]
    public async Task Structured_content_alone_is_what_the_model_reads() =>
        Assert.Equal("""{"n":1}""", (await ReadAsync(new() { StructuredContent = JsonElement.Parse("""{"n":1}""") })).Text);

    [Fact]
    public async Task A_binary_that_no_model_reads_goes_only_to_the_application()
    {
        byte[] archive = [0x1f, 0x8b, 0];
        ToolResult result = await ReadAsync(new() { Content = [new EmbeddedResourceBlock { Resource = BlobResourceContents.FromBytes(archive, "files://a.gz", "application/gzip") }] });

        Assert.Equal("[Resource: files://a.gz, application/gzip]", result.Summary);
        Assert.Equal(archive, result.Content.OfType<Media>().Single().Data.ToArray());
    }

    [Fact]
    public async Task A_binary_of_no_known_type_is_kept_and_stays_out_of_the_history_even_beside_an_image()
    {
        ToolResult result = await ReadAsync(new()
        {
            Content = [ImageContentBlock.FromBytes(PngBytes, "image/png"), new EmbeddedResourceBlock { Resource = BlobResourceContents.FromBytes(new byte[1], "files://a.bin") }],
        });

        Assert.Equal(("[Resource: files://a.bin]", 2), (result.Summary, result.Content.OfType<Media>().Count()));
    }

    [Fact]
    public async Task Tools_can_be_filtered_and_given_approval()
    {
        await using var server = new TestServer(Link.Stream, mcp => mcp.WithTypedTools(new Shop().Tools));
        McpConnection shop = await server.ConnectAsync(Patient with { Prefix = "s-", Filter = tool => tool.Hints.ReadOnly == true, Configure = tool => tool.WithApproval() });
        ScriptedModel model = new ScriptedModel().Call("s-multiply", """{"a":2,"b":3}""").Reply("Six.");
        Step step = Scope(new() { Tools = [shop] }, Model(model));

        Conversation paused = await step.RunAsync("2 times 3?");
        await step.ResumeAsync(paused, [Decision.Approve(Assert.Single(paused.Pending).Id)]);

        Assert.Equal(["s-multiply"], model.Requests[0].Tools.Names());
        Assert.Equal("6", Assert.Single(model.ToolRuns).Result);
    }

    [Theory]
    [InlineData(Link.Stream)]
    [InlineData(Link.HandshakeStream)]
    [InlineData(Link.SessionHttp)]
    public async Task A_list_changed_notice_updates_the_tools_and_keeps_the_unchanged_ones(Link link)
    {
        McpServerPrimitiveCollection<McpServerTool> served = [Shop.MultiplyTool.AsMcpServerTool()];
        await using var server = new TestServer(link, mcp => mcp.Services.Configure<McpServerOptions>(options => options.ToolCollection = served));
        McpConnection shop = await server.ConnectAsync(server.Options() with { Configure = tool => tool.WithMaxCalls(9) });
        Tool before = shop.Tools[0];

        // The stream for notices opens a moment after the session, so the list changes until one is heard.
        await UntilAsync(() => shop.Tools.Count > 1 || !served.TryAdd(Shop.LogoTool.WithName($"logo{served.Count}").AsMcpServerTool()));

        Assert.Same(before, shop.Tools[0]);
        Assert.Equal(("shop_logo1", 9), (shop.Tools[1].Name, shop.Tools[1].MaxCalls));
    }

    [Fact]
    public async Task Each_run_asks_for_the_list_unless_it_has_a_lifetime()
    {
        string name = "old";
        var time = new FakeTimeProvider();
        await using TestServer server = Listing(_ => new() { Tools = [new() { Name = name }] });
        McpConnection eager = await server.ConnectAsync();
        McpConnection cached = await server.ConnectAsync(Patient with { ListLifetime = TimeSpan.FromMinutes(5), TimeProvider = time });

        name = "new";

        Assert.Equal(["shop_new"], (await eager.GetToolsAsync()).Names());
        Assert.Equal(["shop_old"], (await cached.GetToolsAsync()).Names());
        time.Advance(TimeSpan.FromMinutes(5));
        Assert.Equal(["shop_new"], (await cached.GetToolsAsync()).Names());
    }

    [Theory, MemberData(nameof(TestServer.Links), MemberType = typeof(TestServer))]
    public async Task Progress_reaches_the_caller_and_cancellation_reaches_the_tool(Link link)
    {
        Channel<ToolProgress> progress = Channel.CreateUnbounded<ToolProgress>();
        TaskCompletionSource cancelled = new(TaskCreationOptions.RunContinuationsAsynchronously);
        await using var server = new TestServer(link, mcp => mcp.WithTypedTools(Running("slow", async (_, context, cancellation) =>
        {
            await context.ReportProgressAsync("half", 5, 10);
            await context.ReportProgressAsync("no number");
            await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            cancelled.SetResult();
            return ToolResult.FromText("late");
        })));
        using var stop = new CancellationTokenSource(Patience);

        Task call = (await server.ConnectAsync()).Tools[0].CallAsync("{}", new() { OnProgress = step => progress.Writer.WriteAsync(step) }, stop.Token);
        ToolProgress[] heard = [await progress.Reader.ReadAsync(stop.Token), await progress.Reader.ReadAsync(stop.Token)];
        await stop.CancelAsync();

        Assert.Equal([new() { Message = "half", Completed = 5, Total = 10 }, new ToolProgress { Message = "no number", Completed = 6 }], heard.OrderBy(step => step.Completed));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        await cancelled.Task.WaitAsync(Patience);
    }

    [Fact]
    public async Task The_callers_own_client_outlives_the_connection()
    {
        await using var server = new TestServer(Link.Stream, mcp => mcp.WithTypedTools(Shop.FindTool));
        await using McpClient client = await McpClient.CreateAsync(server.NewTransport());
        McpConnection shop = await McpConnection.AttachAsync("shop", client);
        Tool find = shop.Tools[0];

        await shop.ReconnectAsync();
        Assert.False((await find.CallAsync()).IsError);
        await shop.DisposeAsync();

        Assert.Single(await client.ListToolsAsync());
        Assert.Contains("did not run", (await find.CallAsync()).Text);
        await Assert.ThrowsAsync<ObjectDisposedException>(() => shop.GetToolsAsync().AsTask());
    }

    private static TestServer Listing(Func<string, ListToolsResult> page) => new(Link.Stream, mcp => mcp.WithListToolsHandler((request, _) => new(page(request.Params?.Cursor))));

    private static async Task<ToolResult> ReadAsync(CallToolResult answer)
    {
        await using var server = new TestServer(Link.Stream, mcp => mcp.WithTools([McpServerTool.Create(() => answer, new() { Name = "answer" })]));
        return await (await server.ConnectAsync()).Tools[0].CallAsync();
    }
}
