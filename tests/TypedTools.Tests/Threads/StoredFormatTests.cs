using System.Text;
using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Threads;

/// <summary>The fixtures are what released versions wrote. Add new ones; never change these.</summary>
public class StoredFormatTests
{
    private readonly Probe _probe = new();
    private readonly ScriptedModel _model = new ScriptedModel { Usage = new() { InputTokens = 9, OutputTokens = 5, CachedTokens = 2, CacheWriteTokens = 1, ReasoningTokens = 3, Cost = 0.25m } };

    [Fact]
    public async Task A_paused_run_of_format_1_resumes()
    {
        Conversation paused = Conversation.FromJson(await File.ReadAllTextAsync(Fixture("paused-v1.json")));

        AssertFinishes(await Workflow().ResumeAsync(paused, Answer(paused)));
    }

    [Fact]
    public async Task A_thread_of_format_1_opens_whole_and_resumes()
    {
        var store = new MemoryThreadStore();
        await store.AppendAsync("t", 0, [.. (await File.ReadAllLinesAsync(Fixture("thread-v1.jsonl"))).Select(line => new ReadOnlyMemory<byte>(Encoding.UTF8.GetBytes(line)))]);
        var thread = new ChatThread("t", store);

        Conversation result = await thread.ResumeAsync(Answer(await thread.GetConversationAsync()), Workflow());

        AssertFinishes(result);
        Assert.Equal(result.History.Texts(), (await thread.GetHistoryAsync()).Texts());
    }

    private static string Fixture(string name) => Path.Combine(Needs.RepositoryRoot, "tests", "TypedTools.Tests", "Fixtures", name);

    private Decision[] Answer(Conversation paused)
    {
        _model.Call("look").Reply("Paid.").Reply("All done.");
        Assert.Equal(["pay", "form"], paused.Pending.Select(pending => pending.Call.Name));
        return [Decision.Approve(paused.Pending[0].Id), Decision.Result(paused.Pending[1].Id, ToolResult.FromText("filled"))];
    }

    private void AssertFinishes(Conversation result)
    {
        // "look" had reached its limit before the pause.
        Assert.Equal(["""pay{"sum":12.50}"""], _probe.Runs);
        Assert.Equal(["Summary.", "Rejected, then.", "Pay the café bill.", "", "The conversation has been handed over. Go on with it.", "", "look ok\nPaid.\nfilled", "All done."], result.History.Texts());
        Assert.Equal(("billing", "desk"), (result.SilentAnswer, result.HandoffPath.Single()));
        Assert.Equal(new Usage { InputTokens = 72, OutputTokens = 40, CachedTokens = 16, CacheWriteTokens = 8, ReasoningTokens = 24, Cost = 2m }, result.Usage);
        Media[] media = [.. result.History[2].Parts.OfType<Media>()];
        Assert.Equal((4, "https://example.com/bill.pdf", "bill.pdf"), (media[0].Data.Length, media[1].Url.ToString(), media[1].FileName));
        Assert.Equal(("file-1", "openai", ImageDetail.High), (media[2].FileId, media[2].FileProvider, media[2].Detail));
        Assert.All(result.History[3].Parts.Take(2), part => Assert.Equal("""{"signature":"c2ln"}""", Encoding.UTF8.GetString(part.ProviderData.Json.Span)));
    }

    private Step Workflow()
    {
        Tool look = _probe.Tool("look").WithMaxCalls(2);
        Step clerk = Scope(new() { Tools = [look, _probe.Tool("pay").WithApproval()] }, Model(_model));
        Step desk = Scope(new() { Inherit = Inherit.Nothing, Prompt = _ => "Settle it.", Tools = [look, clerk.AsTool("clerk", "Pays."), Probe.Client("form")] }, Model(_model));
        return Compose(
            Scope(new() { Silent = true }, Model(_model)),
            Tap(_ => { }),
            When(c => c.SilentAnswer == "billing", Retry(Scope(new() { Tools = [Handoff("desk", "Bills.", desk)] }, Model(_model)))));
    }
}
