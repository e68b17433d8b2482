namespace TypedTools.Web.Tests;

public sealed class ReplicaTests : WebChatTests
{
    [Theory]
    [InlineData("sqlite")]
    [InlineData("postgres")]
    [InlineData("redis")]
    public async Task An_approval_asked_on_one_replica_is_answered_on_the_other_and_runs_once(string kind)
    {
        using var postgres = kind == "postgres" ? new PostgresBackend() : null;
        string store = $"--Store={kind}:{postgres?.ConnectionString ?? (kind == "redis" ? Needs.Variable("TYPEDTOOLS_REDIS") : "shared.db")}";
        await using WebChatProcess one = await StartAsync(store), two = await StartAsync(store);
        string visitor = Guid.NewGuid().ToString();
        ChatClient onOne = new(one.Address, visitor), onTwo = new(two.Address, visitor);

        string id = (await onOne.SendAsync("t", "Refund order 1042")).PendingId();
        var events = await onTwo.DecideAsync("t", id);

        Assert.Contains("$129.90", events.Answer());
        await ChatServerTests.ExpectProblemAsync(409, "not_pending", onOne.PostDecisionAsync("t", id));
        Assert.Equal(["Refund order 1042", events.Answer()], (await onOne.GetAsync("t")).Texts());
        Assert.Equal(["1042"], Refunds);
        Assert.Equal("t", Assert.Single((await onOne.GetAsync("")).Items("threads")).GetString());
        (await onTwo.RequestAsync(HttpMethod.Delete, "t")).EnsureSuccessStatusCode();
    }

    [Fact]
    public async Task A_store_outage_fails_the_turn_clearly_and_the_next_one_works()
    {
        using var postgres = new PostgresBackend();
        using Relay relay = postgres.NewRelay();
        await using WebChatProcess chat = await StartAsync($"--Store=postgres:{postgres.Through(relay)}");
        var ada = new ChatClient(chat.Address, "ada");
        string id = (await ada.SendAsync("t", "Refund order 1")).PendingId();

        relay.Cut();
        await ChatServerTests.ExpectProblemAsync(503, "store_unavailable", ada.PostDecisionAsync("t", id));
        await ChatServerTests.ExpectProblemAsync(503, "store_unavailable", ada.RequestAsync(HttpMethod.Get, ""));
        Assert.Empty(Refunds);
        relay.Restore();

        Assert.Contains("refunded", (await ada.DecideAsync("t", id)).Answer());
        Assert.Equal(["1"], Refunds);
    }

    [Fact]
    public async Task A_bad_store_setting_stops_the_start_and_says_what_it_takes()
    {
        var failure = await Assert.ThrowsAsync<InvalidOperationException>(() => StartAsync("--Store=mongo"));

        Assert.Contains("postgres:<connection string>", failure.Message);
    }
}
