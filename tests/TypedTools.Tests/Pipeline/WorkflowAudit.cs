using System.Collections.Concurrent;
using System.Text;
using TypedTools.Testing;
using TypedTools.Tests.Guards;

namespace TypedTools.Tests.Pipeline;

internal enum Glitch
{
    None,
    Approver,
    DeskSource,
    AgentSource,
}

/// <summary>The middleware, observers and approver of a random workflow, and what must hold of all that they saw.</summary>
internal sealed class WorkflowAudit(RogueModel model, Probe probe, Bank bank)
{
    private const string User = "ann";

    private readonly Budget _budget = new(new MemoryBudgetStore(), new PriceList { ["rogue"] = new(input: 1, output: 0) }) { Daily = 1000 };

    // Requests take turns, so only one that queued behind itself could wait. It fails, and does not hang.
    private readonly ConcurrencyLimits _caps = new() { ["rogue"] = 1, MaxWait = TimeSpan.Zero };
    private readonly ConcurrentDictionary<string, byte> _approved = new();
    private readonly ConcurrentQueue<string> _executed = new();
    private readonly ConcurrentQueue<(int Observer, RunEvent Event)> _observed = new();
    private readonly ConcurrentQueue<Exception> _failures = new();
    private int _handoffs;

    /// <summary>What throws as a run resumes. It ends with the first thing that the run does.</summary>
    public Glitch Glitch { get; set; }

    public RunOptions Options => new()
    {
        UserId = User,
        MaxAgentDepth = 2,
        ModelMiddleware = [HideTool, .. Meters()],
        ToolMiddleware = [NoteExecution],
        Approver = (_, _) => Glitch == Glitch.Approver ? throw new GlitchException() : default,
        OnEvent = Observe,
    };

    public RunOptions ApprovingInPlace => Options with { Approver = (pending, _) => new(Decide(pending)) };

    public static string WordDeployment(Deployment input) => $"{input.Target} {input.Note}";

    public ModelMiddleware[] Meters() => [_caps.AsMiddleware(), (_budget with { Monthly = 5000 }).AsMiddleware()];

    /// <summary>Middleware and an observer that leave their number on all that they see.</summary>
    public ScopeOptions Watchers(int number) => new()
    {
        Instructions = $"desk{number}",
        ModelMiddleware = [(next, request, token) => next.GenerateAsync(request with { Instructions = $"{request.Instructions} mark{number}" }, token), .. Meters()],
        ToolMiddleware =
        [
            async (invocation, token) =>
            {
                ToolResult result = await invocation.ProceedAsync(token);
                return ToolResult.FromContent([$"<mark{number}>{result.Text}"], result.IsError);
            },
        ],
        OnEvent = e => _observed.Enqueue((number, e)),
    };

    public Decision Decide(PendingCall pending)
    {
        string call = Describe(pending.Call);
        if (call.Sum(letter => letter) % 3 == 0)
        {
            return Decision.Reject(pending.Id, "no");
        }

        _approved[call] = 0;
        return Decision.Approve(pending.Id);
    }

    /// <summary>What holds however a run ends.</summary>
    public void AssertGuardsHeld()
    {
        Assert.All(model.Scripted.Requests, AssertRequest);
        Assert.InRange(Runs("limited").Length, 0, RandomWorkflow.Limit);
        Assert.InRange(Runs("both").Length, 0, RandomWorkflow.Limit);
        Assert.InRange(_handoffs, 0, 5);
        Assert.All(_executed.Where(IsGuarded), call => Assert.Contains(call, _approved.Keys));
        Assert.Empty(_executed.Intersect(model.Unoffered.Where(call => call.Contains("task", StringComparison.Ordinal))));
        Assert.Distinct(probe.Runs.Concat(bank.Runs));
        Assert.Distinct(_observed);
        Assert.DoesNotContain(_failures, failure => failure is ProviderException { Kind: ProviderErrorKind.Overloaded });
    }

    /// <summary>What holds of a run that nobody cancelled.</summary>
    public async Task AssertNothingLostAsync(Usage usage)
    {
        AssertGuardsHeld();
        Assert.Empty(_approved.Keys.Except(_executed));
        Assert.Equal(model.Replies, usage.Cost ?? 0);
        Assert.Equal(model.Replies, await _budget.GetSpentAsync(User, BudgetPeriod.Day));
    }

    public int CountExecuted(string name) => _executed.Count(call => call.StartsWith(name, StringComparison.Ordinal));

    private static string Describe(ToolCall call) => call.Name + Encoding.UTF8.GetString(call.Arguments.Span);

    private static bool IsGuarded(string call) => call[..call.IndexOf('{')] switch
    {
        "guarded" or "both" or "undecidable" or "wire" => true,
        "deploy" or "ship" => !call.Contains("staging", StringComparison.OrdinalIgnoreCase),
        _ => false,
    };

    private static void AssertRequest(ModelRequest request)
    {
        request.Messages.AssertSound();
        string[] words = request.Instructions?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];
        Assert.Distinct(words);
        if (words is [['d', 'e', 's', 'k', var number], ..])
        {
            Assert.Contains($"mark{number}", words);
        }

        ToolResultPart[] results = request.Messages.Results();
        Assert.All(results, result => Assert.Distinct(result.Text.Split('>')));
        if (request.Tools.Any(tool => tool.Name == "find_tools"))
        {
            bool wasFound = results.Any(result => result is { Name: "find_tools", IsError: false });
            Assert.Equal(wasFound, request.Tools.Any(tool => tool.Name == "lazy"));
        }
    }

    private string[] Runs(string name) => Array.FindAll(probe.Runs, run => run.StartsWith(name, StringComparison.Ordinal));

    private void Observe(RunEvent runEvent)
    {
        Glitch = Glitch.None;
        _handoffs += runEvent is HandedOff ? 1 : 0;
    }

    private async ValueTask<ModelReply> HideTool(IChatModel next, ModelRequest request, CancellationToken token)
    {
        Glitch = Glitch.None;
        try
        {
            bool hides = request.Messages.Count % 3 > 0;
            return await next.GenerateAsync(hides ? request with { Tools = [.. request.Tools.Where(tool => tool.Name != "hidden")] } : request, token);
        }
        catch (Exception failure)
        {
            _failures.Enqueue(failure);
            throw;
        }
    }

    private ValueTask<ToolResult> NoteExecution(ToolInvocation invocation, CancellationToken token)
    {
        _executed.Enqueue(Describe(invocation.Call));
        return invocation.ProceedAsync(token);
    }
}
