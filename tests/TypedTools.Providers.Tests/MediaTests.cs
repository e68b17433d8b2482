namespace TypedTools.Providers.Tests;

public class MediaTests
{
    private const string Text = "naïve, \"quoted\" 日本語";

    private static readonly string[] Columns = ["Image bytes", "Image URL", "Image file id", "PDF bytes", "PDF URL", "PDF file id", "Text file", "Audio bytes", "Audio URL", "Audio file id"];

    public static TheoryData<string> Models => [.. AllModels, "openai-responses/gpt-5-mini"];

    /// <summary>The table in docs/providers.md is the expectation, so the two cannot drift apart.</summary>
    [Theory]
    [MemberData(nameof(Models))]
    public async Task Every_kind_and_source_is_sent_or_refused_as_the_manual_says(string model)
    {
        string prefix = model.Split('/')[0];
        string[] lines = await File.ReadAllLinesAsync(Path.Combine(Needs.RepositoryRoot, "docs", "providers.md"));
        string[][] table = [.. lines.SkipWhile(line => !line.Contains("| Image bytes |")).TakeWhile(line => line.StartsWith('|')).Select(line => line.Split('|', StringSplitOptions.TrimEntries)[1..^1])];
        string[] row = table.Single(cells => cells[0].Contains(prefix == "other" ? "added" : $"`{prefix}`"));
        Assert.Equal(Columns, table[0][1..]);
        foreach ((string column, string cell) in Columns.Zip(row[1..]))
        {
            (Media media, string trace) = Sample(column, prefix);
            Message asking = Message.Assistant(Call("a"));
            foreach (ModelRequest request in (ModelRequest[])[Ask(Message.User("Before", media, "After")), Ask(Message.User("Go"), asking, Results(asking, "Here", media))])
            {
                await (cell == "yes" ? CheckSentAsync(model, request, trace) : CheckRefusedAsync(model, request, media, trace));
            }
        }
    }

    [Theory]
    [InlineData(Chat, "messages/0/content")]
    [InlineData(Responses, "input/0/content")]
    [InlineData(Claude, "messages/0/content")]
    [InlineData(Gemini, "contents/0/parts")]
    public async Task Parts_keep_their_order_with_the_file_name_and_the_detail(string model, string path)
    {
        Sent sent = await FakeProvider.SendAsync(model, Ask(Message.User(Pdf, "between", Png.WithDetail(ImageDetail.Low))));
        string[] blocks = [.. sent.Body.At(path).AsArray().Select(block => block.ToJsonString())];
        Assert.Collection(blocks, first => Assert.Contains("application/pdf", first), second => Assert.Contains("between", second), third => Assert.Contains("image/png", third));
        Assert.Equal(model != Gemini, blocks[0].Contains("invoice.pdf"));
        Assert.Equal(model != Claude, blocks[2].Contains("low", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public async Task Audio_on_OpenAI_takes_Chat_Completions_and_asks_for_text()
    {
        Sent sent = await FakeProvider.SendAsync("openai/gpt-audio", Ask(Message.User(Media.Audio("ID3"u8.ToArray(), "audio/mp3"))));
        AssertJson("""["text"]""", sent.Body["modalities"]);
        AssertJson("""{"data":"SUQz","format":"mp3"}""", sent.Body.At("messages/0/content/0/input_audio"));
    }

    [Theory]
    [InlineData(Chat, "audio/flac", "WAV and MP3")]
    [InlineData(Chat, "application/msword", "PDF and text")]
    [InlineData(Responses, "image/tiff", "JPEG, PNG")]
    [InlineData(Claude, "image/heic", "JPEG, PNG")]
    [InlineData(Claude, "application/msword", "PDF and text")]
    public async Task A_type_that_the_provider_does_not_take_is_refused_with_those_that_it_does(string model, string type, string takes) =>
        Assert.Contains(takes, (await new FakeProvider().FailAsync(model, Ask(Message.User(Media.FromBytes(new byte[] { 1 }, type))))).Message);

    [Fact]
    public async Task A_file_id_goes_only_to_the_provider_that_holds_it() =>
        Assert.Contains("uploaded to 'openai'", (await new FakeProvider().FailAsync(Claude, Ask(Message.User(Media.FromFileId("openai", "file-1", MediaKind.Document))))).Message);

    [Fact]
    public async Task An_uploaded_file_adds_its_beta_to_those_that_were_asked_for()
    {
        ModelRequest request = Ask(Message.User(Media.FromFileId("anthropic", "file_1", MediaKind.Image))) with { Settings = new() { ExtraHeaders = new Dictionary<string, string> { ["Anthropic-Beta"] = "mine" } } };
        Assert.Equal("mine,files-api-2025-04-14", (await FakeProvider.SendAsync(Claude, request)).Headers["anthropic-beta"]);
    }

    [Theory]
    [MemberData(nameof(Wires), MemberType = typeof(Samples))]
    public async Task Large_media_arrives_intact_beside_an_extra_body(string model)
    {
        byte[][] images = [new byte[100_001], new byte[49_152]];
        Array.ForEach(images, new Random(1).NextBytes);
        ModelRequest request = Ask(Message.User(images.Select(image => Media.Image(image, "image/png")))) with { Settings = new() { ExtraBody = """{"seed":1}""" } };
        Sent sent = await FakeProvider.SendAsync(model, request);
        Assert.Equal(images.Select(image => Convert.ToBase64String(image)), sent.Body.Strings().Where(found => found.Value.Length > 1000).Select(found => found.Value.Split(',')[^1]));
    }

    [Fact]
    public async Task An_image_that_Gemini_made_is_media_and_goes_back_with_its_signature()
    {
        const string Part = """{"inlineData":{"mimeType":"image/png","data":"AQID"},"thoughtSignature":"c2ln"}""";
        FakeProvider provider = new FakeProvider().Answer($$"""{"candidates":[{"content":{"parts":[{{Part}}]},"finishReason":"STOP"}]}""");
        Message drawn = (await provider.AskAsync(Gemini)).Message;
        await provider.AskAsync(Gemini, Ask(Message.User("Draw."), drawn, Message.User("Again.")));
        Assert.Equal([1, 2, 3], Assert.IsType<Media>(drawn.Parts[0]).Data.ToArray());
        AssertJson(Part, provider.Requests[1].Body.At("contents/1/parts/0"));
    }

    private static (Media Media, string Trace) Sample(string column, string prefix)
    {
        Media bytes = column.Split(' ')[0] switch { "Image" => Png, "PDF" => Pdf, _ => Wav };
        return column.Split(' ')[^1] switch
        {
            "file" => (Media.FromBytes(Encoding.Unicode.GetPreamble().Concat(Encoding.Unicode.GetBytes(Text)).ToArray(), fileName: "notes.TXT"), Text),
            "bytes" => (bytes, Convert.ToBase64String(bytes.Data.Span)),
            "URL" => (Media.FromUrl("https://files.example/a?signature=hush", bytes.MediaType), "https://files.example/a?signature=hush"),
            _ => (Media.FromFileId(prefix, "file-123", bytes.MediaType), "file-123"),
        };
    }

    private static async Task CheckSentAsync(string model, ModelRequest request, string trace)
    {
        Sent sent = await FakeProvider.SendAsync(model, request);
        (string name, _) = Assert.Single(sent.Body.Strings(), found => found.Value.Contains(trace));
        Assert.True(trace == Text || name is not ("text" or "content" or "output" or "result"), $"Media went as text, under '{name}'.");
        Specs.Check(sent);
    }

    private static async Task CheckRefusedAsync(string model, ModelRequest request, Media media, string trace)
    {
        var provider = new FakeProvider();
        ProviderException failure = await provider.FailAsync(model, request);
        Assert.Empty(provider.Requests);
        Assert.Equal(ProviderErrorKind.Unsupported, failure.Kind);
        Assert.StartsWith($"'{model.Split('/', '-')[0]}' cannot take the {media.Kind.ToString().ToLowerInvariant()}", failure.Message);
        Assert.Same(media, Assert.Single(failure.RefusedMedia));
        Assert.DoesNotContain("hush", failure.Message);

        Sent sent = await FakeProvider.SendAsync(model, request with { Settings = new() { MediaPlaceholders = true } });
        Assert.Contains("[Not shown: the ", sent.Text);
        Assert.True(media.FileId is not null || !sent.Body.Strings().Any(found => found.Value.Contains(trace)));
        Specs.Check(sent);
    }
}
