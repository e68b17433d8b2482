namespace TypedTools.Tests.Pipeline;

public class PipelinePropertyTests
{
    public static TheoryData<int> Batches => [0, 1, 2, 3];

    [Theory]
    [MemberData(nameof(Batches))]
    public async Task Pausing_saving_and_resuming_gives_what_approving_in_place_gives(int batch)
    {
        int pauses = 0;
        foreach (int seed in Enumerable.Range(batch * 250, 250))
        {
            var inPlace = new RandomWorkflow(seed);
            var pausing = new RandomWorkflow(seed);
            var threaded = new RandomWorkflow(seed);
            var thread = new ChatThread("t", new MemoryThreadStore());
            var random = new Random(seed);

            // Some of what is pending is decided each time, so that partial decisions are tried too.
            Decision[] Some(RandomWorkflow workflow, Conversation paused) =>
                [.. paused.Pending.OrderBy(_ => random.Next()).Take(random.Next(1, paused.Pending.Count + 1)).Select(workflow.Decide)];

            string expected = await Outcome(() => inPlace.Build().RunAsync("go", new() { Approver = (pending, _) => new(inPlace.Decide(pending)) }));
            string resumed = await Outcome(async () =>
            {
                Conversation result = await pausing.Build().RunAsync("go");
                for (; result.StopReason == StopReason.Paused; pauses++)
                {
                    result = await pausing.Build().ResumeAsync(result.Reloaded(), Some(pausing, result));
                }

                return result;
            });
            string stored = await Outcome(async () =>
            {
                Conversation result = await thread.SendAsync("go", threaded.Build());
                while (result.StopReason == StopReason.Paused)
                {
                    Assert.Equal(result.ToJson(), (await thread.GetConversationAsync()).ToJson());
                    result = await thread.ResumeAsync(Some(threaded, result), threaded.Build());
                }

                Assert.Equal(new Conversation(result.History).ToJson(), (await thread.GetConversationAsync()).ToJson());
                return result;
            });

            Assert.Equal($"seed {seed}: {expected}", $"seed {seed}: {resumed}");
            Assert.Equal($"seed {seed}: {expected}", $"seed {seed}: {stored}");
            Assert.Equal(inPlace.Probe.Runs.Order(), pausing.Probe.Runs.Order());
            (await thread.GetHistoryAsync()).AssertSound();
            Array.ForEach([inPlace, pausing, threaded], workflow => workflow.AssertInvariants());
        }

        Assert.InRange(pauses, 100, int.MaxValue);
    }

    [Fact]
    public async Task A_run_that_is_cancelled_or_left_at_any_point_keeps_every_invariant()
    {
        foreach (int seed in Enumerable.Range(5000, 400))
        {
            using var cancel = new CancellationTokenSource();
            var workflow = new RandomWorkflow(seed, cancel);
            var thread = new ChatThread("t", new MemoryThreadStore());
            int events = new Random(seed).Next(1, 60);
            RunOptions options = new()
            {
                Approver = (pending, _) => new(workflow.Decide(pending)),
                OnEvent = _ =>
                {
                    if (--events == 0)
                    {
                        cancel.Cancel();
                    }
                },
            };

            Exception failure = await Record.ExceptionAsync(() => thread.StreamAsync("go", workflow.Build(), options, cancel.Token).Take(1 + (seed % 70)).ToListAsync().AsTask());

            Assert.True(failure is null or OperationCanceledException or ProviderException, $"seed {seed}: {failure}");
            (await thread.GetHistoryAsync()).AssertSound();
            workflow.AssertInvariants();
        }
    }

    private static async Task<string> Outcome(Func<Task<Conversation>> run)
    {
        try
        {
            Conversation result = await run();
            result.History.AssertSound();
            return result.ToJson();
        }
        catch (ProviderException failure)
        {
            Conversation.Recover(failure)?.History.AssertSound();
            return "failed";
        }
    }
}
