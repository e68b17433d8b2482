namespace TypedTools.Providers.Tests;

/// <summary>One exchange that somebody recorded with a real provider.</summary>
internal sealed record Recording(string File, string Host, JsonNode Json)
{
    public static TheoryData<string> Folders => ["openai-chat", "openai-responses", "anthropic", "gemini", "ollama"];

    public JsonNode Request => Json["request"]["body"];

    public JsonNode Expect => Json["expect"];

    public int Status => (int)Json["response"]["status"];

    public string Body => (string)Json["response"]["body"];

    public bool Succeeded => Expect["error"] is null;

    public WireFormat Wire => File.Split('/')[0] switch
    {
        "openai-chat" => WireFormat.ChatCompletions,
        "openai-responses" or "files" => WireFormat.Responses,
        "anthropic" => WireFormat.Anthropic,
        "gemini" => WireFormat.Gemini,
        _ => WireFormat.Ollama,
    };

    public bool IsStreamed => (string)Json["response"]["headers"]["content-type"] is { } type && (type.Contains("event-stream", StringComparison.Ordinal) || type.Contains("ndjson", StringComparison.Ordinal));

    /// <summary>The prefix that a user would reach this host by.</summary>
    public string Prefix => Wire switch
    {
        WireFormat.Responses => "openai-responses",
        WireFormat.Anthropic => "anthropic",
        WireFormat.Gemini => "google",
        WireFormat.Ollama => "ollama",
        _ when Host == "api.openai.com" => "openai-chat",
        _ when Host == "api.x.ai" => "xai",
        _ => Array.Find(["azure", "deepseek", "groq", "mistral", "openrouter"], name => Host.Contains(name, StringComparison.Ordinal)) ?? "other",
    };

    public string Model => $"{Prefix}/{(string)Request?["model"] ?? ((string)Json["request"]["url"]).Split('/')[^1].Split(':')[0]}";

    public WireConverter Converter => new(Wire) { Provider = Prefix };

    public static List<Recording> In(string folder, string pattern = "*") =>
    [
        .. from path in Directory.GetFiles(Needs.Data("recordings/" + folder), pattern + ".json").Order()
           let file = JsonNode.Parse(System.IO.File.ReadAllBytes(path))
           from exchange in file["exchanges"].AsArray()
           where exchange["expect"] is not null
           select new Recording($"{folder}/{Path.GetFileNameWithoutExtension(path)}", (string)file["host"], exchange),
    ];

    /// <summary>Runs a check on each, and reports every one that fails.</summary>
    public static async Task CheckAllAsync<T>(IEnumerable<T> cases, Func<T, Task> check)
    {
        List<T> all = [.. cases];
        List<string> failures = [];
        foreach (T item in all)
        {
            if (await Record.ExceptionAsync(() => check(item)) is { } failure)
            {
                failures.Add($"{item}: {failure.Message}");
            }
        }

        TestContext.Current.TestOutputHelper.WriteLine($"{all.Count} checked.");
        Assert.NotEmpty(all);
        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }

    public FakeProvider Replay(FakeProvider provider = null, int step = int.MaxValue, byte[] body = null) => (provider ?? new()).Answer(
        new Trickle(body ?? Encoding.UTF8.GetBytes(Body), step),
        Status,
        [.. Json["response"]["headers"].AsObject().Select(header => (header.Key, (string)header.Value))]);

    public override string ToString() => $"{File}#{Json.GetElementIndex()}";
}
