using System.Text.Json;
using TypedTools.Tests.Guards;
using static TypedTools.Steps;

namespace TypedTools.Tests.Pipeline;

/// <summary>A random pipeline around a model that misbehaves, both fixed by a seed.</summary>
internal sealed class RandomWorkflow
{
    public const int Limit = 3;

    private const int Desks = 3;

    private static readonly byte[] ShipSchema = """{"properties":{"target":{"enum":["staging","production"],"default":"production"}}}"""u8.ToArray();

    private readonly int _seed;
    private readonly Bank _bank = new();

    public RandomWorkflow(int seed, CancellationTokenSource cancel = null)
    {
        _seed = seed;
        Model = new RogueModel(seed, cancel);
        Audit = new WorkflowAudit(Model, Probe, _bank);
    }

    public Probe Probe { get; } = new();

    public RogueModel Model { get; }

    public WorkflowAudit Audit { get; }

    /// <summary>Swaps a plain tool for one that refuses its arguments, as a new release might during a pause.</summary>
    public bool HasChangedTool { get; set; }

    /// <summary>A fresh copy each time, as another process would build. Its desks hand off to each other.</summary>
    public Step Build()
    {
        var random = new Random(_seed);
        var desks = new Step[Desks];
        ScopeOptions[] watchers = [.. Enumerable.Range(0, Desks).Select(Audit.Watchers)];
        var parts = new Parts(random, desks, watchers, PlainTools());
        for (int i = 0; i < Desks; i++)
        {
            desks[i] = Workflow(parts, depth: i == 0 ? 3 : 1, Glitch.DeskSource);
        }

        return random.Next(2) == 0 ? desks[0] : Retried(desks[0]);
    }

    private static Step Retried(Step step) => Retry(step, new() { Delay = TimeSpan.Zero, ShouldRetry = failure => failure is ProviderException });

    private static bool IsProduction(JsonElement arguments) =>
        arguments.TryGetProperty("target", out JsonElement target) && target.GetString() is "production";

    private Tool[] PlainTools() =>
    [
        HasChangedTool ? _bank.CountTool.WithName("free").WithApproval() : Probe.Tool("free"),
        Probe.Tool("limited").WithMaxCalls(Limit),
        Probe.Tool("guarded").WithApproval(),
        Probe.Tool("both").WithApproval().WithMaxCalls(Limit),
        Probe.Tool("throws", (_, _) => throw new IOException()),
        Probe.Tool("undecidable"),
        Probe.Tool("hidden"),
        Probe.Tool("lazy").AsLazy(),
        Tool.FromSchema("ship", "Has a lenient handler.", ShipSchema, (_, _, _) => new(ToolResult.FromText("shipped"))).WithApproval(IsProduction),
        _bank.WireTool.WithApproval(_ => false),
    ];

    /// <summary>A desk or a sub-agent. Workflows share watchers, so one often meets its own again.</summary>
    private Step Workflow(Parts parts, int depth, Glitch failsOn)
    {
        ScopeOptions options = parts.Watchers[parts.Random.Next(Desks)] with
        {
            Tools = [new FlakySource(parts.Tools) { IsDown = () => Audit.Glitch == failsOn }],
            MaxRounds = 4,
            RequiresApprovalFor = tool => tool.Name == "undecidable" ? throw new GlitchException() : false,
        };
        return Scope(options, parts.Random.Next(2) == 0 ? Delegating(parts, depth) : Build(parts, depth));
    }

    private Step Build(Parts parts, int depth) => parts.Random.Next(depth <= 0 ? 1 : 9) switch
    {
        0 => Steps.Model(Model.Scripted),
        1 => Compose(Build(parts, depth - 1), Build(parts, depth - 1)),
        2 => When(c => c.History.Count % 2 == 0, Build(parts, depth - 1), Build(parts, depth - 1)),
        3 => Retried(Build(parts, depth - 1)),
        4 => Compose(Build(parts, depth - 1), Step.From(c => c.Trim(4)), Steps.Model(Model.Scripted)),
        5 => Scope(new() { Until = c => c.WasCalled("free"), MaxRepeats = 2, Parallel = true }, Build(parts, depth - 1)),
        6 => Scope(new() { Silent = parts.Random.Next(2) == 0, Inherit = Inherit.Tools, Prompt = c => $"about {c.Text}" }, Build(parts, depth - 1)),
        7 => Scope(new() { ModelMiddleware = Audit.Meters() }, Build(parts, depth - 1)),
        _ => Delegating(parts, depth),
    };

    private Step Delegating(Parts parts, int depth)
    {
        int desk = parts.Random.Next(Desks);
        Step Helper() => depth <= 0 ? Steps.Model(Model.Scripted) : Workflow(parts, depth - 1, Glitch.AgentSource);
        ScopeOptions options = new()
        {
            Inherit = Inherit.Conversation,
            Silent = parts.Random.Next(5) == 0,

            // Sub-agents take turns, since two at once would race for the model's next reply.
            Parallel = false,
            Tools =
            [
                .. parts.Tools,
                Helper().AsTool("agent", "An agent."),
                Helper().AsTool<Deployment>("deploy", "A typed agent.", WorkflowAudit.WordDeployment).WithApproval(IsProduction),
                Handoff("handoff", "A desk.", () => parts.Desks[desk]),
            ],
        };
        return Scope(options, Steps.Model(Model.Scripted));
    }

    private sealed record Parts(Random Random, Step[] Desks, ScopeOptions[] Watchers, Tool[] Tools);
}
