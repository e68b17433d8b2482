using System.Collections.Concurrent;
using System.Text;
using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Pipeline;

/// <summary>A random pipeline and a model that misbehaves, both fixed by a seed.</summary>
internal sealed class RandomWorkflow
{
    public const int Limit = 3;

    private static readonly string[] Names = ["free", "limited", "guarded", "guarded", "both", "throws", "agent", "handoff", "unknown"];

    private readonly int _seed;
    private readonly ConcurrentDictionary<string, byte> _approved = new();
    private readonly Tool[] _plain;
    private int _requests;

    public RandomWorkflow(int seed, CancellationTokenSource cancel = null)
    {
        _seed = seed;
        Model = new ScriptedModel().Otherwise(_ => Misbehave(cancel));
        _plain = [Probe.Tool("free"), Probe.Tool("limited").WithMaxCalls(Limit), Probe.Tool("guarded").WithApproval(),
            Probe.Tool("both").WithApproval().WithMaxCalls(Limit), Probe.Tool("throws", (_, _) => throw new IOException())];
    }

    public Probe Probe { get; } = new();

    public ScriptedModel Model { get; }

    /// <summary>A fresh copy each time, as another process would build.</summary>
    public Step Build() => Scope(new() { Tools = _plain, MaxRounds = 4 }, Build(new Random(_seed), 3));

    public Decision Decide(PendingCall pending)
    {
        string arguments = Encoding.UTF8.GetString(pending.Call.Arguments.Span);
        if (arguments.Sum(letter => letter) % 3 == 0)
        {
            return Decision.Reject(pending.Id, "no");
        }

        _approved[pending.Call.Name + arguments] = 0;
        return Decision.Approve(pending.Id);
    }

    public void AssertInvariants()
    {
        Assert.All(Model.Requests, request => request.Messages.AssertSound());
        Assert.InRange(Runs("limited").Length, 0, Limit);
        Assert.InRange(Runs("both").Length, 0, Limit);
        Assert.All(Runs("guarded").Concat(Runs("both")), run => Assert.Contains(run, _approved.Keys));
        Assert.Distinct(Probe.Runs.Where(run => !run.StartsWith("throws", StringComparison.Ordinal)));
    }

    private string[] Runs(string name) => Array.FindAll(Probe.Runs, run => run.StartsWith(name, StringComparison.Ordinal));

    private Step Build(Random random, int depth) => random.Next(depth == 0 ? 1 : 8) switch
    {
        0 => Steps.Model(Model),
        1 => Compose(Build(random, depth - 1), Build(random, depth - 1)),
        2 => When(c => c.History.Count % 2 == 0, Build(random, depth - 1), Build(random, depth - 1)),
        3 => Retry(Build(random, depth - 1), new() { Delay = TimeSpan.Zero }),
        4 => Compose(Build(random, depth - 1), Step.From(c => c.Trim(4)), Steps.Model(Model)),
        5 => Scope(new() { Until = c => c.WasCalled("free"), MaxRepeats = 2, Parallel = true }, Build(random, depth - 1)),
        6 => Scope(new() { Silent = random.Next(2) == 0, Inherit = Inherit.Tools, Prompt = c => $"about {c.Text}" }, Build(random, depth - 1)),

        // Sub-agents take turns here, since two at once would race for the model's next reply.
        _ => Scope(
            new()
            {
                Inherit = Inherit.Conversation,
                Silent = random.Next(4) == 0,
                Parallel = false,
                Tools = [.. _plain, Inner(random, depth).AsTool("agent", "An agent."), Handoff("handoff", "A desk.", Inner(random, depth))],
            },
            Steps.Model(Model)),
    };

    private Step Inner(Random random, int depth) => Scope(new() { Tools = _plain, MaxRounds = 3 }, Build(random, depth - 1));

    private ScriptedReply Misbehave(CancellationTokenSource cancel)
    {
        int number = Interlocked.Increment(ref _requests);
        var random = new Random((_seed * 1009) + number);
        int roll = random.Next(100);
        if (roll < 5)
        {
            cancel?.CancelAfter(0);
            return ScriptedReply.Failure(ProviderErrorKind.Unavailable);
        }

        return roll < 40 ? $"answer {number}" : ScriptedReply.Calls([.. Enumerable.Range(0, random.Next(1, 4)).Select(index => (
            Names[random.Next(Names.Length)],
            random.Next(8) == 0 ? "{\"cut" : $$"""{"prompt":"task {{number}}.{{index}}"}""",
            $"id{random.Next(3)}"))]);
    }
}
