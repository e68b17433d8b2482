using System.Net;
using System.Text;

namespace TypedTools.Testing.Tests;

public sealed class RecordingTests : IDisposable
{
    private const string Url = "https://api.example/chat";
    private readonly Scratch _scratch = new();
    private readonly Host _echo = new(body => new StringContent("re: " + body));

    private string FilePath => _scratch["new/recording.json"];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("""{"a":[1.50,"é",null],"a":2}""", "utf-8")]
    [InlineData("""{"half":"\ud800"}""", "utf-8")]
    [InlineData("event: a\r\ndata: {}\r\n\r\n", "utf-8")]
    [InlineData("{\"a\":1}\n{\"a\":2}\n", "utf-8")]
    [InlineData("\u00ff\u00d8\0binary", "latin1")]
    [InlineData("", "utf-8")]
    public async Task A_replay_gives_what_was_recorded(string body, string encoding)
    {
        byte[] bytes = Encoding.GetEncoding(encoding).GetBytes(body);
        await Post(Recorder(new Host(_ => new ByteArrayContent(bytes), HttpStatusCode.TooManyRequests)), body);

        using HttpResponseMessage replayed = await Post(Player(), body);

        Assert.Equal(bytes, await replayed.Content.ReadAsByteArrayAsync());
        Assert.Equal((HttpStatusCode.TooManyRequests, TimeSpan.FromSeconds(3)), (replayed.StatusCode, replayed.Headers.RetryAfter.Delta));
    }

    [Fact]
    public async Task The_first_format_still_replays_in_any_order()
    {
        var player = new RecordingHandler(Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1.json"), RecordingMode.Replay);

        Assert.Equal("data: 1\r\n\r\n", await Text(player, "stream"));
        Assert.Equal(2, player.Remaining);
        Assert.Equal("busy", await Text(player, ""));
        Assert.Equal("""{"text":"é"}""", await Text(player, """{"n":1,"say":"whole"}"""));
    }

    [Fact]
    public async Task A_changed_request_fails_with_the_difference_and_is_not_sent()
    {
        string preamble = new('.', 500);
        RecordingHandler recorder = Recorder(_echo);
        await Post(recorder, """{"other":1,"request":2,"al":3,"together":4}""");
        await Post(recorder, $$"""{"messages":[{"text":"{{preamble}} Be brief."}]}""");

        var error = await Assert.ThrowsAsync<ReplayException>(() => Post(Player(), $$"""{"messages":[{"text":"{{preamble}} Be kind."}],"seed":7}"""));

        Assert.Matches("exchange 2, at:\n  body.messages\\[0\\].text: expected .* Be brief.\", got .* Be kind.\"\n  body.seed: expected nothing, got 7", error.Message);
        Assert.Equal(2, _echo.Bodies.Count);
    }

    [Fact]
    public async Task Equal_requests_get_their_answers_in_order_and_once()
    {
        int count = 0;
        RecordingHandler recorder = Recorder(new Host(_ => new StringContent($"answer {++count}")));
        await Post(recorder, "{}");
        await Post(recorder, "{}");
        RecordingHandler player = Player();

        Assert.Equal(("answer 1", "answer 2"), (await Text(player, "{}"), await Text(player, "{}")));
        Assert.Contains("has been used", (await Assert.ThrowsAsync<ReplayException>(() => Post(player, "{}"))).Message);
    }

    [Theory]
    [InlineData("Authorization", "Bearer ", "")]
    [InlineData("x-api-key", "", "")]
    [InlineData("x-goog-api-key", "", "")]
    [InlineData("accept", "", "?alt=sse&key=sk%2Flive%2Bhunter2")]
    public async Task No_key_reaches_the_file_even_when_the_provider_quotes_it(string header, string scheme, string query)
    {
        var quoting = new Host(_ => new StringContent("""data: {"error":"sk/live+hunter2 or sk\/live+hunter2 or sk/live\u002Bhunter2 is wrong"}"""));
        using var request = new HttpRequestMessage(HttpMethod.Post, Url + query) { Content = new StringContent("""{"mine":"sk\u002Flive+hunter2"}""") };
        request.Headers.TryAddWithoutValidation(header, scheme + "sk/live+hunter2");

        await new HttpClient(Recorder(quoting)).SendAsync(request);

        Assert.DoesNotMatch("hunter2|private", File.ReadAllText(FilePath));
        Assert.Contains("REDACTED is wrong", File.ReadAllText(FilePath));
    }

    [Fact]
    public async Task Media_is_matched_by_its_hash_and_not_stored()
    {
        string Upload(char fill) => $$"""{"data":"{{new string(fill, 100_000)}}"}""";
        await Post(Recorder(new Host(_ => new StringContent("seen"))), Upload('A'));

        Assert.InRange(new FileInfo(FilePath).Length, 1, 1000);
        Assert.Equal("seen", await Text(Player(), Upload('A')));
        await Assert.ThrowsAsync<ReplayException>(() => Post(Player(), Upload('B')));
    }

    [Fact]
    public async Task A_value_that_changes_between_runs_can_be_redacted()
    {
        static string Redact(string text) => System.Text.RegularExpressions.Regex.Replace(text, @"\d\d:\d\d", "TIME");
        await Post(new RecordingHandler(FilePath, RecordingMode.Record) { InnerHandler = _echo, Redact = Redact }, "It is 09:15.");

        Assert.Equal("It is 09:15.", Assert.Single(_echo.Bodies));
        Assert.Equal("re: It is TIME.", await Text(new RecordingHandler(FilePath, RecordingMode.Replay) { Redact = Redact }, "It is 17:40."));
    }

    [Theory]
    [InlineData(null, "does not exist. To record it")]
    [InlineData("<<<<<<< HEAD", "is damaged")]
    [InlineData("[]", "is damaged")]
    [InlineData("""{"version":1,"exchanges":[{"request":{}}]}""", "\"response\" is missing")]
    [InlineData("""{"version":2}""", "has format 2")]
    public async Task A_file_that_cannot_be_replayed_is_named(string? content, string problem)
    {
        if (content is not null)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(FilePath));
            File.WriteAllText(FilePath, content);
        }

        string message = (await Assert.ThrowsAsync<ReplayException>(() => Post(Player(), "{}"))).Message;

        Assert.Contains(problem, message);
        Assert.Contains("recording.json", message);
        Assert.Empty(_echo.Bodies);
    }

    private static Task<HttpResponseMessage> Post(RecordingHandler handler, string body) => new HttpClient(handler).PostAsync(Url, new StringContent(body));

    private static async Task<string> Text(RecordingHandler handler, string body) => await (await Post(handler, body)).Content.ReadAsStringAsync();

    private RecordingHandler Recorder(Host host) => new(FilePath, RecordingMode.Record) { InnerHandler = host };

    private RecordingHandler Player() => new(FilePath, RecordingMode.Replay) { InnerHandler = _echo };
}
