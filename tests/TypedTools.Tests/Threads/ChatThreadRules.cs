using System.Text;
using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Threads;

/// <summary>What a thread promises, on any store. It needs Pipeline/Probe.cs and Threads/FaultyStore.cs beside it.</summary>
public abstract class ChatThreadRules
{
    private static readonly Media Jpeg = Media.Image(new byte[] { 0xFF, 0xD8, 0xFF, 0xE0 });
    private static readonly Media Wave = Media.Audio("RIFF\0\0\0\0WAVE"u8.ToArray());

    private readonly Probe _probe = new();
    private readonly ScriptedModel _model = new();
    private readonly string _id = $"thread/{Guid.NewGuid():N}";

    /// <summary>The same store each time within one test.</summary>
    protected abstract IThreadCatalog Store { get; }

    [Fact]
    public async Task A_turn_sees_the_turns_before_it_and_the_last_n_never_begin_with_a_result()
    {
        _model.Reply("one").Call("free").Reply("two").Reply("three");

        await Open().SendAsync("first", Assistant());
        await Open().StreamAsync("second", Assistant()).ToListAsync();
        Conversation result = await Open().GenerateAsync(Assistant());

        Assert.Equal(["first", "one", "second", "", "free ok", "two", "three"], (await Open().GetHistoryAsync()).Texts());
        Assert.Equal(result.History.Texts(), (await Open().GetHistoryAsync()).Texts());
        Assert.Equal(["two", "three"], (await Open().GetHistoryAsync(3)).Texts());
    }

    [Fact]
    public async Task A_call_and_its_result_are_stored_before_the_next_request_fails()
    {
        _model.Call("free").Fail(ProviderErrorKind.Unavailable).Reply("done");

        await Assert.ThrowsAsync<ProviderException>(() => Open().SendAsync("go", Assistant()));

        Assert.Equal(["go", "", "free ok"], (await Open().GetHistoryAsync()).Texts());
        Assert.Equal("done", (await Open().GenerateAsync(Assistant())).Text);
        Assert.Single(_probe.Runs);
    }

    [Fact]
    public async Task After_a_crash_the_started_call_is_closed_as_interrupted_and_never_runs_again()
    {
        var dying = new FaultyStore(Store);
        _model.Calls(("free", "{}"), ("crash", "{}"), ("free", "{}")).Reply("sorry");
        Tool crash = _probe.Tool("crash", (_, _) => Task.FromResult($"{dying.Down = true}"));

        await Assert.ThrowsAsync<ThreadStoreException>(() => new ChatThread(_id, dying, new() { Lease = TimeSpan.FromMilliseconds(200) }).SendAsync("go", Assistant(crash)));
        Conversation next = await Open().SendAsync("well?", Assistant(crash));

        Assert.Equal(["free{}", "crash{}"], _probe.Runs);
        Assert.Equal([false, true, true], next.Results().Select(part => part.IsError));
        Assert.Contains("interrupted and its outcome is unknown", next.Results()[1].Text);
        Assert.Equal("The call was not run.", next.Results()[2].Text);
        next.History.AssertSound();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_short_outage_fails_the_turn_but_loses_no_result_and_stores_none_twice(bool landed)
    {
        var store = new FaultyStore(Store) { FailOnceOn = "\"type\":\"result\"", FailAfterWriting = landed };
        _model.Call("free").Reply("done");

        await Assert.ThrowsAsync<ThreadStoreException>(() => new ChatThread(_id, store, new() { Lease = TimeSpan.FromHours(1) }).SendAsync("go", Retry(Assistant())));

        Assert.Equal(["go", "", "free ok", "done"], (await Open().GenerateAsync(Assistant())).History.Texts());
    }

    [Fact]
    public async Task A_second_turn_gets_a_conflict_or_waits_and_runs_no_tool_meanwhile()
    {
        var started = new TaskCompletionSource();
        var release = new TaskCompletionSource<string>();
        Tool slow = _probe.Tool("slow", async (context, _) =>
        {
            started.SetResult();
            return await release.Task;
        });
        _model.Call("slow").Reply("one").Reply("two");
        var clock = new ManualTicks();
        Task<Conversation> first = new ChatThread(_id, Store, new() { Lease = TimeSpan.FromHours(1), TimeProvider = clock }).SendAsync("first", Assistant(slow));
        await started.Task;

        Task<Conversation> impatient = new ChatThread(_id, Store, new() { MaxWait = TimeSpan.Zero }).SendAsync("refused", Assistant(slow));
        while (!impatient.IsCompleted)
        {
            clock.Tick();
            await Task.Delay(10);
        }

        await Assert.ThrowsAsync<ThreadConflictException>(() => impatient);
        Task<Conversation> patient = Open().SendAsync("second", Assistant(slow));
        release.SetResult("slow ok");
        await first;

        Assert.Equal(["first", "", "slow ok", "one", "second", "two"], (await patient).History.Texts());
    }

    [Fact]
    public async Task A_turn_that_lost_its_lease_starts_no_more_tools()
    {
        _model.Calls(("stall", "{}"), ("free", "{}")).Reply("taken over");
        Tool stall = _probe.Tool("stall", async (_, token) => (await Open().SendAsync("next", Assistant(), null, token)).Text);
        var frozen = new ChatThread(_id, Store, new() { Lease = TimeSpan.FromMilliseconds(50), TimeProvider = new ManualTicks() });

        await Assert.ThrowsAsync<ThreadConflictException>(() => frozen.SendAsync("go", Assistant(stall)));

        Assert.Equal(["stall{}"], _probe.Runs);
        Assert.Equal("taken over", (await Open().GetConversationAsync()).Text);
    }

    [Fact]
    public async Task An_approval_sent_many_times_at_once_runs_the_stored_call_once()
    {
        _model.Call("pay", """{"sum":5}""").Reply("paid");
        await Open().SendAsync("go", Assistant());
        Decision[] approval = (await Open().GetConversationAsync()).ApproveAll();

        Exception[] outcomes = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(async () => await Record.ExceptionAsync(() => Open().ResumeAsync(approval, Assistant())))));

        Assert.Equal(["""pay{"sum":5}"""], _probe.Runs);
        Assert.Equal(3, outcomes.OfType<ResumeException>().Count());
        Assert.Equal("paid", (await Open().GetConversationAsync()).Text);
    }

    [Fact]
    public async Task A_pause_outlasts_a_generate_and_a_wrong_resume_but_not_a_new_message()
    {
        _model.Call("pay").Reply("fine");
        Conversation paused = await Open().SendAsync("go", Assistant());

        await Assert.ThrowsAsync<ResumeException>(() => Open().ResumeAsync(paused.ApproveAll(), Scope(new(), Model(_model))));
        Assert.Equal(paused.Pending[0].Id, (await Open().GenerateAsync(Assistant())).Pending.Single().Id);
        Conversation next = await Open().SendAsync("never mind", Assistant());

        Assert.Contains("moved on", next.Results().Single().Text);
        await Assert.ThrowsAsync<ResumeException>(() => Open().ResumeAsync(paused.ApproveAll(), Assistant()));
        Assert.Empty(_probe.Runs);
    }

    [Fact]
    public async Task A_summary_replaces_the_history_and_kept_messages_are_not_written_again()
    {
        _model.Reply("one").Reply("a distinctive answer");
        await Open().SendAsync("first", Assistant());

        await Open().SendAsync("second", Compose(Assistant(), Step.From(c => c.WithHistory([Message.System("summary"), .. c.Trim(2).History]))));

        Assert.Equal(["summary", "second", "a distinctive answer"], (await Open().GetHistoryAsync()).Texts());
        Assert.Single(await Store.LoadAsync(_id, 0), entry => Encoding.UTF8.GetString(entry.Span).Contains("distinctive"));
    }

    [Fact]
    public async Task Media_that_the_model_cannot_take_fails_only_its_own_turn()
    {
        Message sent = Message.User("See: ", Jpeg, Wave, Media.Audio(Wave.Data));
        _model.Reply(request => ScriptedReply.Failure(
            new ProviderException("No audio.") { Kind = ProviderErrorKind.Unsupported, RefusedMedia = [.. request.Messages[0].Parts.Skip(2).Cast<Media>()] })).Reply("fine");

        await Assert.ThrowsAsync<ProviderException>(() => Open().SendAsync(sent, Assistant()));

        Message kept = Assert.Single(await Open().GetHistoryAsync());
        Assert.Equal(MediaKind.Image, Assert.Single(kept.Parts.OfType<Media>()).Kind);
        const string Note = "[Not sent: a file, which the model could not take.]";
        Assert.Equal([$"See: {Note}{Note}", "next", "fine"], (await Open().SendAsync("next", Assistant())).History.Texts());
    }

    [Fact]
    public async Task Media_stays_when_something_else_is_unsupported()
    {
        _model.Fail(ProviderErrorKind.Unsupported);

        await Assert.ThrowsAsync<ProviderException>(() => Open().SendAsync(Message.User("See: ", Jpeg), Assistant()));

        Assert.Single((await Open().GetHistoryAsync())[0].Parts.OfType<Media>());
    }

    [Fact]
    public async Task A_newer_format_is_refused_and_left_untouched()
    {
        await Store.AppendAsync(_id, 0, ["""{"version":2,"type":"future"}"""u8.ToArray()]);

        Assert.Contains("version 2", (await Assert.ThrowsAsync<StoredFormatException>(() => Open().SendAsync("go", Assistant()))).Message);
        await Assert.ThrowsAsync<StoredFormatException>(() => Open().DeleteAsync());
        Assert.Single(await Store.LoadAsync(_id, 0));
    }

    [Fact]
    public async Task A_deleted_thread_is_gone_and_can_begin_again()
    {
        _model.Otherwise("ok");
        await Open().SendAsync("first", Assistant());
        Assert.Equal([_id], await Store.ListAsync(_id).ToListAsync());

        Assert.Equal((true, false), (await Open().DeleteAsync(), await Open().DeleteAsync()));

        Assert.Empty(await Store.ListAsync(_id).ToListAsync());
        Assert.Equal(["again", "ok"], (await Open().SendAsync("again", Assistant())).History.Texts());
    }

    private ChatThread Open() => new(_id, Store, new() { MaxWait = TimeSpan.FromMinutes(1), Lease = TimeSpan.FromMinutes(1) });

    private Step Assistant(params Tool[] more) => Scope(new() { Tools = [_probe.Tool("free"), _probe.Tool("pay").WithApproval(), .. more] }, Model(_model));

    /// <summary>The real time, with timers that fire only when told to.</summary>
    private sealed class ManualTicks : TimeProvider
    {
        public Action Tick { get; private set; }

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            Tick = () => callback(state);
            return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }
    }
}
