using Microsoft.Extensions.Time.Testing;

namespace TypedTools.Providers.Tests;

public class RetryTests
{
    private readonly InstantClock _clock = new();

    private FakeProvider Provider => field ??= new() { Transport = new() { TimeProvider = _clock } };

    [Theory]
    [InlineData(408)]
    [InlineData(429)]
    [InlineData(500)]
    [InlineData(502)]
    [InlineData(529)]
    public async Task A_transient_status_is_retried_with_the_same_body_after_growing_waits(int status)
    {
        ModelReply reply = await Provider.Answer("<html>busy</html>", status).Answer("", status).AskAsync(Chat, Ask(Message.User(Png)));
        Assert.Equal("Hi", reply.Message.Text);
        Assert.Equal(3, Provider.Requests.Count);
        Assert.Single(Provider.Requests.Select(sent => sent.Text).Distinct());
        Assert.InRange(_clock.Waits[0].TotalMilliseconds, 374, 500);
        Assert.InRange(_clock.Waits[1].TotalMilliseconds, 749, 1000);
    }

    [Fact]
    public async Task The_last_failure_is_thrown_when_the_retries_are_spent()
    {
        ProviderException failure = await Provider.Answer("", 500).Answer(_ => throw new HttpRequestException("refused")).Answer("""{"error":"third"}""", 503).FailAsync(Chat);
        Assert.Equal(("third", ProviderErrorKind.Overloaded, "openai"), (failure.ProviderMessage, failure.Kind, failure.Provider));
    }

    [Theory]
    [InlineData("retry-after", "7")]
    [InlineData("retry-after-ms", "7000")]
    [InlineData("retry-after", "Sat, 01 Jan 2000 00:00:07 GMT")]
    public async Task The_providers_own_delay_is_waited_for(string header, string value)
    {
        await Provider.Answer("", 429, (header, value)).AskAsync(Chat);
        Assert.InRange(Assert.Single(_clock.Waits).TotalSeconds, 7, 7.2);
    }

    [Theory]
    [InlineData(400, "{}", "x", "")]
    [InlineData(401, "{}", "x", "")]
    [InlineData(402, "{}", "x", "")]
    [InlineData(429, """{"error":{"type":"insufficient_quota"}}""", "x", "")]
    [InlineData(429, """{"error":{"details":[{"violations":[{"quotaId":"GenerateRequestsPerDayPerProject"}]}]}}""", "x", "")]
    [InlineData(429, "{}", "retry-after", "99999999999999999999")]
    [InlineData(500, "{}", "x-should-retry", "false")]
    [InlineData(200, "<html>Sign in</html>", "x", "")]
    public async Task A_spent_quota_a_refusal_and_a_long_wait_are_not_retried(int status, string body, string header, string value)
    {
        await Provider.Answer(body, status, (header, value)).FailAsync(Chat);
        Assert.Single(Provider.Requests);
    }

    [Theory]
    [InlineData(429, """{"code":"Some resource has been exhausted","error":"Your team has either used all available credits or reached its limit."}""")]
    [InlineData(403, """{"code":"permission-denied","error":"Your team has either used all available credits or reached its limit."}""")]
    [InlineData(429, """{"error":{"code":429,"status":"RESOURCE_EXHAUSTED","message":"Your prepayment credits are depleted."}}""")]
    [InlineData(400, """{"type":"error","error":{"type":"invalid_request_error","message":"You have reached your specified workspace API usage limits."}}""")]
    public async Task A_spent_budget_is_told_from_a_rate_limit_a_bad_key_and_a_bad_request(int status, string body)
    {
        Assert.Equal(ProviderErrorKind.QuotaExceeded, (await Provider.Answer(body, status).FailAsync(Chat)).Kind);
        Assert.Single(Provider.Requests);
    }

    [Fact]
    public async Task A_stream_that_fails_before_its_first_output_is_retried()
    {
        Provider.Answer(Replies.Events("""{"type":"ping"}""", """{"type":"error","error":{"type":"overloaded_error","message":"Overloaded"}}""")).Answer(Replies.Calls(WireFormat.Anthropic, streamed: true));
        await Provider.AskAsync(Claude, streamed: true);
        Assert.Equal("Let me look.", Provider.Streamed(DeltaKind.Text));
    }

    [Fact]
    public async Task Nothing_is_retried_once_output_has_reached_the_caller()
    {
        Provider.Answer(new Trickle(Replies.Events(Replies.Delta("""{"content":"Hel"}""")), atEnd: _ => throw new IOException("reset")));
        Assert.True((await Provider.FailAsync(Chat, streamed: true)).IsTransient);
        Assert.Single(Provider.Requests);
        Assert.Equal("Hel", Provider.Streamed(DeltaKind.Text));
    }

    [Fact]
    public async Task An_exception_from_the_caller_passes_unchanged()
    {
        var mine = new IOException("The browser went away.");
        Provider.Answer(Replies.Calls(WireFormat.ChatCompletions, streamed: true));
        Assert.Same(mine, await Assert.ThrowsAsync<IOException>(() => Provider.AskAsync(Chat, Ask() with { OnDelta = _ => throw mine })));
    }

    /// <summary>Ends each wait for a retry at once, and notes how long it was. Time-outs never come.</summary>
    private sealed class InstantClock : FakeTimeProvider
    {
        public List<TimeSpan> Waits { get; } = [];

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            if (dueTime == Timeout.InfiniteTimeSpan)
            {
                return base.CreateTimer(callback, state, dueTime, period);
            }

            Waits.Add(dueTime);
            return System.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}
