using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using TypedTools.AspNetCore;
using TypedTools.Testing;
using TypedTools.Tests.Threads;

namespace TypedTools.Web.Tests;

public sealed class ProblemTests : ChatServerTests
{
    [Theory]
    [InlineData("messages", "", "malformed")]
    [InlineData("messages", "[]", "$ must be an object")]
    [InlineData("messages", """{"text":"hal""", "malformed")]
    [InlineData("messages", """{"text":5}""", "$.text")]
    [InlineData("messages", """{"text":"\ud800"}""", "$.text")]
    [InlineData("messages", """{"text":"a","text":"b"}""", "text")]
    [InlineData("messages", """{"\ud800":1}""", "malformed")]
    [InlineData("messages", """{"text":" "}""", "text or a file")]
    [InlineData("messages", """{"text":"hi","history":[]}""", "$.history")]
    [InlineData("messages", """{"files":[null]}""", "cannot be used")]
    [InlineData("messages", """{"files":[{"name":"a.png","data":"!!"}]}""", "a.png")]
    [InlineData("messages", """{"files":[{"name":"a.png","data":"http://127.0.0.1/a.png"}]}""", "a.png")]
    [InlineData("decisions", "{}", "at least one")]
    [InlineData("decisions", """{"decisions":[null]}""", "exactly one")]
    [InlineData("decisions", """{"decisions":[{"id":"x"}]}""", "exactly one")]
    [InlineData("decisions", """{"decisions":[{"id":"x","approved":true,"result":1}]}""", "exactly one")]
    [InlineData("decisions", """{"decisions":[{"id":"x","result":"\ud800"}]}""", "Unicode")]
    [InlineData("decisions", """{"decisions":[{"id":"x","approved":true,"arguments":{"amount":9}}]}""", "$.decisions[0].arguments")]
    public async Task A_bad_body_is_a_400_that_names_the_cause_and_stores_nothing(string endpoint, string body, string cause)
    {
        ChatClient ada = await StartAsync();

        JsonElement problem = await ExpectProblemAsync(400, "bad_request", ada.PostAsync($"t/{endpoint}", body));

        Assert.Contains(cause, problem.Text("detail"));
        Assert.Empty((await ada.GetAsync("")).Items("threads"));
    }

    [Fact]
    public async Task A_form_post_a_bad_name_and_a_bad_count_are_refused()
    {
        ChatClient ada = await StartAsync();

        await ExpectProblemAsync(415, "not_json", ada.RequestAsync(HttpMethod.Post, "t/messages", new StringContent("""{"text":"hi"}""")));
        await ExpectProblemAsync(400, "bad_request", ada.RequestAsync(HttpMethod.Get, new string('x', 201)));
        await ExpectProblemAsync(400, "bad_request", ada.RequestAsync(HttpMethod.Get, "a%7Fb"));
        await ExpectProblemAsync(400, "bad_request", ada.RequestAsync(HttpMethod.Get, "t?last=-1"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_body_may_reach_the_limit_and_one_byte_more_is_a_413(bool declaresLength)
    {
        Model.Reply("ok");
        Options = Options with { MaxRequestBytes = 50_000 };
        ChatClient ada = await StartAsync();

        Assert.Equal("ok", (await ChatClient.ReadAsync(Post(50_000))).Answer());
        await ExpectProblemAsync(413, "too_large", Post(50_001));

        Task<HttpResponseMessage> Post(int bytes)
        {
            StringContent content = ChatClient.Json("""{"text":"hi"}""".PadRight(bytes));
            content.Headers.ContentLength = declaresLength ? bytes : null;
            return ada.RequestAsync(HttpMethod.Post, "t/messages", content);
        }
    }

    [Fact]
    public async Task A_second_turn_on_a_busy_thread_is_a_409_and_is_not_stored()
    {
        Model.Call("hang");
        Options = Options with { Threads = new() { MaxWait = TimeSpan.Zero } };
        ChatClient ada = await StartAsync();
        using var first = await ada.PostAsync("t/messages", new { text = "first" });

        await ExpectProblemAsync(409, "busy", ada.PostAsync("t/messages", new { text = "second" }));

        Assert.Equal(["first"], (await ada.GetAsync("t")).Texts());
    }

    [Fact]
    public async Task A_store_outage_is_a_503_whose_cause_is_only_logged()
    {
        Model.Reply("Back.");
        var store = new FaultyStore(Store) { Down = true };
        Store = store;
        ChatClient ada = await StartAsync();

        JsonElement problem = await ExpectProblemAsync(503, "store_unavailable", ada.PostAsync("t/messages", new { text = "hi" }));
        store.Down = false;

        Assert.DoesNotContain("The store is down", problem.ToString());
        Assert.Matches($"Error: Chat request {problem.Text("traceId")} .*The store is down", Log.Text);
        Assert.Equal("Back.", (await ada.SendAsync("t", "hi")).Answer());
        await ExpectProblemAsync(501, "not_supported", ada.RequestAsync(HttpMethod.Delete, "t"));
    }

    [Theory]
    [InlineData(503, "store_unavailable")]
    [InlineData(500, "unreadable_thread")]
    public async Task A_store_that_times_out_or_is_too_new_gets_the_same_status_for_a_list_as_for_a_read(int status, string code)
    {
        Store = new BrokenCatalog(status == 503 ? new TaskCanceledException() : new StoredFormatException("A newer schema."));
        ChatClient ada = await StartAsync();

        await ExpectProblemAsync(status, code, ada.RequestAsync(HttpMethod.Get, "t"));
        await ExpectProblemAsync(status, code, ada.RequestAsync(HttpMethod.Get, ""));
    }

    [Theory]
    [InlineData("model_failed")]
    [InlineData("model_unavailable")]
    [InlineData("budget_exceeded")]
    [InlineData("internal")]
    public async Task A_failure_inside_the_stream_ends_it_with_an_error_that_keeps_the_secret(string code)
    {
        Model.Call("crash").Reply(ScriptedReply.Text("Half an").ThenFail(code switch
        {
            "model_failed" => new ProviderException("secret key") { Kind = ProviderErrorKind.Authentication },
            "model_unavailable" => new ProviderException("secret key") { Kind = ProviderErrorKind.Overloaded },
            "budget_exceeded" => new BudgetExceededException("secret key"),
            _ => new TaskCanceledException("secret key"),
        }));
        ChatClient ada = await StartAsync();

        var events = await ada.SendAsync("t", "hi");

        Assert.Equal(("Half an", "error", code), (events.Answer(), events[^1].Text("type"), events[^1].Text("code")));
        Assert.DoesNotContain("secret", string.Concat(events) + await ada.GetAsync("t"));
        Assert.Contains("secret key", Log.Text);
        Assert.Contains("secret connection string", Log.Text);
    }

    [Theory]
    [InlineData(false, "AddTypedTools")]
    [InlineData(true, "IThreadStore")]
    public async Task Mapping_without_a_service_says_which(bool added, string advice)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore();
        _ = added ? builder.Services.AddTypedTools() : null;
        await using WebApplication app = builder.Build();

        Assert.Contains(advice, Assert.Throws<InvalidOperationException>(() => app.MapChat("/", Steps.Model(), Options)).Message);
    }

    private sealed class BrokenCatalog(Exception failure) : IThreadCatalog
    {
        public ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>> LoadAsync(string threadId, long fromVersion, CancellationToken cancellationToken) => throw failure;

        public ValueTask<bool> AppendAsync(string threadId, long expectedVersion, IReadOnlyList<ReadOnlyMemory<byte>> entries, CancellationToken cancellationToken) => throw failure;

        public IAsyncEnumerable<string> ListAsync(string prefix, CancellationToken cancellationToken) => throw failure;

        public ValueTask<bool> DeleteAsync(string threadId, CancellationToken cancellationToken) => throw failure;
    }
}
