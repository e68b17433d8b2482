using System.Text.Json;
using TypedTools.AspNetCore;
using TypedTools.Testing;

namespace TypedTools.Web.Tests;

public sealed class ChatTurnTests : ChatServerTests
{
    [Fact]
    public async Task A_turn_streams_its_calls_progress_and_text_and_the_history_holds_the_same()
    {
        Model.Call("balance", "{\r\n}").Reply("You have 40.\n\ndata: \u00e9\ud83d\ude00");
        ChatClient ada = await StartAsync();

        var events = await ada.SendAsync("t", "How much?");

        Assert.Equal(["accepted", "tool-call", "tool-start", "tool-progress", "tool-result", "text", "done"], events.Select(each => each.Text("type")).Distinct());
        Assert.Equal("You have 40.\n\ndata: \u00e9\ud83d\ude00", events.Answer());
        Assert.Equal("""{"owner":"ada","balance":40}""", events.Of("tool-result")[0].Text("text"));
        Assert.Equal("completed", events[^1].Text("stopReason"));
        JsonElement history = await ada.GetAsync("t");
        Assert.Equal(["How much?", events.Answer()], history.Texts());
        Assert.Equal([events[1].ToString(), events[4].ToString()], history.Parts()[1..3].Select(part => part.ToString()));
        Assert.Equal(["assistant"], (await ada.GetAsync("t?last=2")).Items("messages").Select(message => message.Text("role")));
    }

    [Fact]
    public async Task The_status_comes_once_the_message_is_stored_and_comments_fill_the_silence()
    {
        var answer = new TaskCompletionSource<ScriptedReply>();
        Model.Reply((_, _) => new(answer.Task));
        Options = Options with { KeepAlive = TimeSpan.FromMilliseconds(10) };
        ChatClient ada = await StartAsync();

        using var response = await ada.PostAsync("t/messages", new { text = "hello" });
        using var stream = new StreamReader(await response.Content.ReadAsStreamAsync());

        Assert.Equal(["hello"], (await ada.GetAsync("t")).Texts());
        Assert.Equal(["""data: {"type":"accepted"}""", "", ": waiting"], [await stream.ReadLineAsync(), await stream.ReadLineAsync(), await stream.ReadLineAsync()]);
        answer.SetResult("hi");
        Assert.Contains("\"done\"", await stream.ReadToEndAsync());
    }

    [Fact]
    public async Task An_approval_sent_many_times_at_once_runs_the_stored_call_once()
    {
        Model.Call("pay", """{"amount":5}""").Reply("Paid.");
        ChatClient ada = await StartAsync();
        string id = (await ada.SendAsync("t", "Pay.")).PendingId();
        JsonElement waiting = Assert.Single((await ada.GetAsync("t")).Items("pending"));
        Assert.Equal((id, "approval", """{"amount":5}"""), (waiting.Text("id"), waiting.Text("kind"), waiting.Text("arguments")));

        var responses = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => ada.PostDecisionAsync("t", id)));

        Assert.Equal([200, 409, 409, 409], responses.Select(response => (int)response.StatusCode).Order());
        Assert.Equal(["5"], Bank.Payments);
    }

    [Fact]
    public async Task A_rejection_runs_nothing_and_its_reason_reaches_the_model()
    {
        Model.Call("pay", """{"amount":5}""").Reply("Fine.");
        ChatClient ada = await StartAsync();

        await ada.DecideAsync("t", (await ada.SendAsync("t", "Pay.")).PendingId(), approved: false, "Too much.");

        Assert.Empty(Bank.Payments);
        Assert.Contains("Too much.", Assert.Single(Model.ToolRuns).Result);
    }

    [Fact]
    public async Task A_client_answers_its_own_tools_but_cannot_make_up_the_result_of_the_servers()
    {
        Model.Call("locate").Call("pay", """{"amount":5}""");
        ChatClient ada = await StartAsync();
        string id = (await ada.SendAsync("t", "Go.")).PendingId();

        id = (await ChatClient.ReadAsync(ada.PostAsync("t/decisions", new { decisions = new[] { new { id, result = new { city = "Oslo" } } } }))).PendingId();

        Assert.Equal("""{"city":"Oslo"}""", Model.ToolRuns[0].Result);
        await ExpectProblemAsync(409, "not_pending", ada.PostAsync("t/decisions", new { decisions = new[] { new { id, result = "paid" } } }));
    }

    [Fact]
    public async Task A_sub_agents_work_stays_out_of_the_stream_except_the_call_that_was_approved()
    {
        Model.Call("clerk", """{"prompt":"pay"}""").Calls(("pay", """{"amount":7}"""), ("balance", "{}")).Call("balance").Reply("inner").Reply("outer");
        ChatClient ada = await StartAsync();

        var events = await ada.DecideAsync("t", (await ada.SendAsync("t", "Go.")).PendingId());

        Assert.Equal(["pay", "clerk"], events.Of("tool-result").Select(result => result.Text("name")));
        Assert.Equal("outer", events.Answer());
    }

    [Fact]
    public async Task A_silent_scopes_calls_stay_out_of_the_stream()
    {
        Model.Call("balance").Reply("noted").Reply("visible");
        Step step = Steps.Compose(Steps.Scope(new() { Silent = true, Tools = Bank.Tools }, Steps.Model()), Steps.Model());
        ChatClient ada = await StartAsync(step: step);

        var events = await ada.SendAsync("t", "Go.");

        Assert.Equal(["accepted", "done", "text"], events.Select(each => each.Text("type")).Distinct().Order());
    }

    [Fact]
    public async Task A_disconnect_cancels_the_tool_and_the_next_turn_finds_the_thread_sound()
    {
        Model.Call("hang").Reply("Still here.");
        ChatClient ada = await StartAsync();
        using (var response = await ada.PostAsync("t/messages", new { text = "Wait." }))
        {
            await ChatClient.EventsOf(response).FirstAsync(each => each.Text("type") == "tool-start");
            await Bank.Hanging.Task;
        }

        await Bank.Cancelled.Task.WaitAsync(TimeSpan.FromMinutes(1));

        Assert.Equal("Still here.", (await ada.SendAsync("t", "Hello?")).Answer());
        Assert.Contains("interrupted", Assert.Single((await ada.GetAsync("t")).Parts().Of("tool-result")).Text("text"));
        Assert.DoesNotContain("Error:", Log.Text);
    }

    [Fact]
    public async Task An_attachment_reaches_the_model_and_comes_back_in_the_history()
    {
        Model.Reply("Read.");
        ChatClient ada = await StartAsync();

        await ChatClient.ReadAsync(ada.PostAsync("t/messages", new { files = new[] { new { name = "notes.txt", mediaType = "", data = "aGVsbG8=" } } }));

        Assert.Equal("hello"u8, Assert.IsType<Media>(Assert.Single(Model.Requests[0].Messages[0].Parts)).Data.Span);
        Assert.Equal("""{"type":"file","name":"notes.txt","mediaType":"text/plain","data":"aGVsbG8="}""", (await ada.GetAsync("t")).Parts()[0].ToString());
    }

    [Fact]
    public async Task A_client_chooses_only_among_the_listed_models()
    {
        ChatClient ada = await StartAsync();

        Assert.Equal("I am large.", (await ChatClient.ReadAsync(ada.PostAsync("t/messages", new { text = "Who?", model = "scripted/large" }))).Answer());
        await ExpectProblemAsync(400, "bad_request", ada.PostAsync("t/messages", new { text = "Who?", model = "scripted/costly" }));
    }

    [Fact]
    public async Task The_application_can_change_a_run_and_open_the_same_thread()
    {
        Model.Call("pay", """{"amount":1}""").Reply("Paid.");
        Options = Options with { ConfigureRun = (_, run) => run with { Approver = (pending, _) => new(Decision.Approve(pending.Id)) } };
        ChatClient ada = await StartAsync();
        var thread = new ChatThread(ChatEndpoints.GetThreadId("ada", "t"), Store);
        await thread.SendAsync(Message.System("for the model only"), Steps.Compose());

        await ada.SendAsync("t", "Pay.");

        Assert.Equal("Paid.", (await thread.GetHistoryAsync())[^1].Text);
        Assert.Equal(["Pay.", "Paid."], (await ada.GetAsync("t")).Texts());
    }
}
