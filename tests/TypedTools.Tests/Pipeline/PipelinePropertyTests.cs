using TypedTools.Tests.Guards;

namespace TypedTools.Tests.Pipeline;

public class PipelinePropertyTests
{
    private const int BatchSize = 250;

    public static TheoryData<int> Batches => [0, 1, 2, 3];

    [Theory]
    [MemberData(nameof(Batches))]
    public async Task Pausing_saving_and_resuming_gives_what_approving_in_place_gives(int batch)
    {
        int pauses = 0;
        List<WorkflowAudit> audits = [];
        await ForEachSeed(batch * BatchSize, BatchSize, async seed =>
        {
            var inPlace = new RandomWorkflow(seed);
            var pausing = new RandomWorkflow(seed);
            var threaded = new RandomWorkflow(seed);
            var thread = new ChatThread("t", new MemoryThreadStore());
            var random = new Random(seed);

            string expected = await Outcome(inPlace, () => inPlace.Build().RunAsync("go", inPlace.Audit.ApprovingInPlace));
            string resumed = await Outcome(pausing, async () =>
            {
                Conversation result = await pausing.Build().RunAsync("go", pausing.Audit.Options);
                for (; result.StopReason == StopReason.Paused; pauses++)
                {
                    AssertGivingUpIsHonest(result);
                    result = await ResumeSome(pausing, result, random, decisions => pausing.Build().ResumeAsync(result.Reloaded(), decisions, pausing.Audit.Options));
                }

                return result;
            });
            string stored = await Outcome(threaded, async () =>
            {
                Conversation result = await thread.SendAsync("go", threaded.Build(), threaded.Audit.Options);
                while (result.StopReason == StopReason.Paused)
                {
                    Assert.Equal(result.ToJson(), (await thread.GetConversationAsync()).ToJson());
                    result = await ResumeSome(threaded, result, random, decisions => thread.ResumeAsync(decisions, threaded.Build(), threaded.Audit.Options));
                }

                Assert.Equal(new Conversation(result.History).ToJson(), (await thread.GetConversationAsync()).ToJson());
                return result;
            });

            Assert.Equal(expected, resumed);
            Assert.Equal(expected, stored);
            Assert.Equal(inPlace.Probe.Runs.Order(), pausing.Probe.Runs.Order());
            (await thread.GetHistoryAsync()).AssertSound();
            audits.Add(inPlace.Audit);
        });

        // The invariants mean little unless the workflows do reach these.
        Assert.InRange(pauses, 100, int.MaxValue);
        Assert.All(["deploy", "handoff", "lazy", "hidden", "wire"], name => Assert.NotEqual(0, audits.Sum(audit => audit.CountExecuted(name))));
    }

    [Fact]
    public Task A_tool_that_changes_during_a_pause_costs_no_other_call_its_approval() => ForEachSeed(3000, BatchSize, async seed =>
    {
        var workflow = new RandomWorkflow(seed);
        var random = new Random(seed);
        await Outcome(workflow, async () =>
        {
            Conversation result = await workflow.Build().RunAsync("go", workflow.Audit.Options);
            while (result.StopReason == StopReason.Paused)
            {
                workflow.HasChangedTool = !workflow.HasChangedTool;
                result = await ResumeSome(workflow, result, random, decisions => workflow.Build().ResumeAsync(result.Reloaded(), decisions, workflow.Audit.Options));
            }

            return result;
        });
    });

    [Fact]
    public Task A_run_that_is_cancelled_or_left_at_any_point_keeps_every_invariant() => ForEachSeed(5000, 400, async seed =>
    {
        using var cancel = new CancellationTokenSource();
        var workflow = new RandomWorkflow(seed, cancel);
        var thread = new ChatThread("t", new MemoryThreadStore());
        int events = new Random(seed).Next(1, 60);
        RunOptions options = workflow.Audit.ApprovingInPlace;
        options = options with
        {
            OnEvent = options.OnEvent + (_ =>
            {
                if (--events == 0)
                {
                    cancel.Cancel();
                }
            }),
        };

        Exception failure = await Record.ExceptionAsync(() => thread.StreamAsync("go", workflow.Build(), options, cancel.Token).Take(1 + (seed % 70)).ToListAsync().AsTask());

        Assert.True(failure is null or OperationCanceledException or ProviderException, $"{failure}");
        (await thread.GetHistoryAsync()).AssertSound();
        workflow.Audit.AssertGuardsHeld();
    });

    private static async Task ForEachSeed(int first, int count, Func<int, Task> check)
    {
        foreach (int seed in Enumerable.Range(first, count))
        {
            // Only a run that never ends meets this wait.
            Exception failure = await Record.ExceptionAsync(() => check(seed).WaitAsync(TimeSpan.FromMinutes(2)));
            Assert.True(failure is null, $"seed {seed}: {failure}");
        }
    }

    /// <summary>Decides some of what is pending. Now and then the user's code throws, which must leave the pause whole.</summary>
    private static async Task<Conversation> ResumeSome(RandomWorkflow workflow, Conversation paused, Random random, Func<Decision[], Task<Conversation>> resume)
    {
        Decision[] decisions = [.. paused.Pending.OrderBy(_ => random.Next()).Take(random.Next(1, paused.Pending.Count + 1)).Select(workflow.Audit.Decide)];
        workflow.Audit.Glitch = (Glitch)random.Next(4);
        try
        {
            return await resume(decisions);
        }
        catch (GlitchException failure)
        {
            Assert.Equal(paused.ToJson(), Conversation.Recover(failure).ToJson());
            return paused;
        }
    }

    private static void AssertGivingUpIsHonest(Conversation paused)
    {
        Conversation changed = Runner.Begin(paused.AppendToLastRequest("never mind"));
        Assert.DoesNotContain(changed.Results(), result => result.Text == HistoryRepair.Interrupted);
    }

    private static async Task<string> Outcome(RandomWorkflow workflow, Func<Task<Conversation>> run)
    {
        try
        {
            Conversation result = await run();
            result.History.AssertSound();
            await workflow.Audit.AssertNothingLostAsync(result.Usage);
            return result.ToJson();
        }
        catch (ProviderException failure)
        {
            Conversation recovered = Conversation.Recover(failure);
            recovered.History.AssertSound();
            await workflow.Audit.AssertNothingLostAsync(recovered.Usage);
            return "failed";
        }
    }
}
