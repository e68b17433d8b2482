using Microsoft.Extensions.Time.Testing;

namespace TypedTools.Providers.Tests;

public class TransportTests
{
    private readonly FakeTimeProvider _clock = new();

    public static MatrixTheoryData<string, int, bool> Redirects => new([Chat, Claude, Gemini, "azure/gpt-4o"], [301, 302, 303, 307, 308], [true, false]);

    private FakeProvider Provider => field ??= new() { Transport = new() { TimeProvider = _clock, MaxRetries = 0, MaxReplyBytes = 100_000, MaxEventBytes = 10_000 } };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_provider_that_goes_silent_times_out(bool afterHeaders)
    {
        _ = afterHeaders
            ? Provider.Answer(new Trickle(Replies.Events(Replies.Delta("""{"content":"Hel"}""")), atEnd: token => Task.Delay(Timeout.Infinite, token)))
            : Provider.Answer(new TaskCompletionSource<HttpResponseMessage>().Task.WaitAsync);
        Task<ProviderException> failing = Provider.FailAsync(Chat, streamed: true);
        while (!failing.IsCompleted)
        {
            _clock.Advance(TimeSpan.FromMinutes(1));
            await Task.Delay(1);
        }

        Assert.Equal(ProviderErrorKind.Unavailable, (await failing).Kind);
        Assert.Contains("300 seconds", (await failing).Message);
    }

    [Fact]
    public async Task A_slow_caller_is_not_taken_for_a_stalled_provider()
    {
        Provider.Answer(new Trickle(Replies.Calls(WireFormat.Gemini, streamed: true), step: 50, atEnd: async _ => await Task.Yield()));
        ModelReply reply = await Provider.AskAsync(Gemini, Ask() with { OnDelta = _ => { _clock.Advance(TimeSpan.FromHours(1)); return default; } });
        Assert.Equal("Let me look.", reply.Message.Text);
    }

    [Fact]
    public async Task Cancelling_ends_a_wait_as_a_cancellation()
    {
        using var source = new CancellationTokenSource();
        Provider.Answer(new Trickle("data: ", atEnd: async token => { await source.CancelAsync(); await Task.Delay(Timeout.Infinite, token); }));
        OperationCanceledException cancelled = await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Provider.AskAsync(Chat, streamed: true, cancellation: source.Token));
        Assert.Equal(source.Token, cancelled.CancellationToken);
    }

    [Theory]
    [InlineData(Chat, "{\"a\":\"", "x", "MaxReplyBytes")]
    [InlineData(Chat, "", ": keep-alive\n\n", "MaxReplyBytes")]
    [InlineData(Chat, "", " ", "MaxReplyBytes")]
    [InlineData(Chat, "data: ", "x", "MaxEventBytes")]
    [InlineData(Chat, "", "data: x\n", "MaxEventBytes")]
    [InlineData(Ollama, "{", "x", "MaxEventBytes")]
    public async Task A_reply_and_an_event_are_bounded(string model, string start, string repeated, string option)
    {
        var body = new Trickle(start + string.Concat(Enumerable.Repeat(repeated, 500_000 / repeated.Length)), step: 4096);
        ProviderException failure = await Provider.Answer(body).FailAsync(model, streamed: true);
        Assert.Equal(ProviderErrorKind.InvalidReply, failure.Kind);
        Assert.Contains(option, failure.Message);
    }

    [Theory]
    [InlineData(401, """{"error":{"message":"Incorrect API key provided: KEY.","code":"KEY"}}""")]
    [InlineData(502, "<html>Authorization: Bearer KEY</html>")]
    [InlineData(200, """{"echo":"KEY"}""")]
    [InlineData(200, "data: {KEY\n\n")]
    [InlineData(200, "event: error\ndata: KEY\n\n")]
    public async Task A_key_that_a_server_echoes_is_in_no_error(int status, string body)
    {
        ProviderException failure = await Provider.Answer(body.Replace("KEY", FakeProvider.Key), status).FailAsync(Chat);
        Assert.DoesNotContain(FakeProvider.Key, $"{failure} {failure.ProviderMessage} {failure.Code}");
        Assert.Contains("[redacted]", failure.Message);
    }

    [Theory]
    [MemberData(nameof(Redirects))]
    public async Task A_redirect_is_an_error_and_takes_no_key_along_even_on_a_client_that_follows(string model, int status, bool follows)
    {
        using var elsewhere = new Loopback("200 OK", body: Replies.Text(WireOf(model), "Moved"));
        using var origin = new Loopback($"{status} Moved", $"Location: {elsewhere.Url}\r\n");
        using var client = new HttpClient();
        var options = new ProviderOptions { BaseUrl = origin.Url, ApiKey = FakeProvider.Key, Headers = new Dictionary<string, string> { ["X-Gateway-Key"] = "gateway-secret" } };
        IChatModel chat = (follows ? new ProviderRegistry(client) : new()).WithProvider(model.Split('/')[0], options).GetModel(model);

        ProviderException failure = await Assert.ThrowsAsync<ProviderException>(async () => await chat.GenerateAsync(Ask()));

        await elsewhere.DrainAsync();
        Assert.Contains("redirect", failure.Message);
        Assert.Contains(FakeProvider.Key, origin.Received);
        Assert.DoesNotContain("secret", elsewhere.Received);
        Assert.DoesNotContain("Hello", elsewhere.Received);
    }

    [Fact]
    public async Task A_redirect_that_was_followed_behind_a_buffering_handler_is_still_named()
    {
        using var elsewhere = new Loopback("404 Not Found");
        using var origin = new Loopback("302 Found", $"Location: {elsewhere.Url}\r\n");
        using var client = new HttpClient(new Buffering { InnerHandler = new SocketsHttpHandler() });
        IChatModel model = new ProviderRegistry(client).WithProvider("local", new() { BaseUrl = origin.Url, ApiKey = "" }).GetModel("local/m");
        Assert.Contains("redirect", (await Assert.ThrowsAsync<ProviderException>(async () => await model.GenerateAsync(Ask()))).Message);
    }

    [Fact]
    public async Task Not_found_at_an_address_of_your_own_points_to_the_base_URL()
    {
        Assert.Contains("OTHER_BASE_URL", (await Provider.Answer("page not found", 404).FailAsync("other/m")).Message);
        Assert.DoesNotContain("BASE_URL", (await Provider.Answer("no such model", 404).FailAsync(Claude)).Message);
    }

    [Fact]
    public async Task A_handler_that_sends_a_request_again_still_has_its_key_and_its_body()
    {
        using var server = new Loopback("200 OK", body: Replies.Text(WireFormat.Anthropic, "Hi"));
        using var client = new HttpClient(new Twice { InnerHandler = new SocketsHttpHandler() });
        await new ProviderRegistry(client).WithProvider("anthropic", new() { BaseUrl = server.Url, ApiKey = FakeProvider.Key }).GetModel(Claude).GenerateAsync(Ask());
        Assert.All([$"x-api-key: {FakeProvider.Key}\r\n", "anthropic-version: 2023-06-01\r\n", "Hello"], text => Assert.Equal(2, server.Received.AsSpan().Count(text)));
    }

    [Fact]
    public async Task A_connection_that_drops_is_a_transient_error()
    {
        using var server = new Loopback("200 OK", body: """{"choices":""", claimedLength: 999);
        IChatModel model = new ProviderRegistry { Transport = new() { MaxRetries = 0 } }.WithProvider("local", new() { BaseUrl = server.Url }).GetModel("local/m");
        Assert.Equal(ProviderErrorKind.Unavailable, (await Assert.ThrowsAsync<ProviderException>(async () => await model.GenerateAsync(Ask()))).Kind);
    }

    private sealed class Buffering : DelegatingHandler
    {
        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            await request.Content.LoadIntoBufferAsync(cancellationToken);
            return await base.SendAsync(request, cancellationToken);
        }
    }

    private sealed class Twice : DelegatingHandler
    {
        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            (await base.SendAsync(request, cancellationToken)).Dispose();
            return await base.SendAsync(request, cancellationToken);
        }
    }
}
