using TypedTools;
using TypedTools.Testing;
using static TypedTools.Steps;

namespace Agent.Tests;

/// <summary>An eval suite, run as one test.</summary>
public class EvalTests(ITestOutputHelper output)
{
    private static readonly EvalSuite Suite = new(
        "support",
        new Support().Agent,
        new EvalCase("tracks an order", "Where is order 1042?", Expect.Called("track_order", """{"order":1042}"""), Expect.Contains("Friday"), Expect.MaxCost(0.02m)),
        new EvalCase("asks for a missing number", "I want my money back.", Expect.NotCalled("refund"), Expect.Judge(Model("openai/gpt-4o-mini"), "It asks which order.")));

    [Fact]
    public async Task The_support_suite_passes()
    {
        var prices = new PriceList { ["anthropic"] = new(input: 3m, output: 15m), ["openai"] = new(input: 0.15m, output: 0.60m) };

        // Leave Providers out to judge the real models, or set Recordings in its place to replay them.
        EvalReport report = await Suite.RunAsync(new() { Run = new() { Providers = StandIns(), ModelMiddleware = [prices.AsMiddleware()] } });

        output.WriteLine(report.ToString());
        await File.WriteAllTextAsync(Path.Combine(AppContext.BaseDirectory, "evals.html"), report.ToHtml());
        report.EnsurePassed();
    }

    private static ProviderRegistry StandIns() => new ProviderRegistry()
        .WithModels("anthropic", name => new ScriptedModel($"anthropic/{name}")
            .When("1042", ScriptedReply.Call("track_order", """{"order":1042}"""), ScriptedReply.From(request => request.ToolResults[0].Text))
            .When("money back", "Which order is it?"))
        .WithModels("openai", name => new ScriptedModel($"openai/{name}").When("Which order", """{"reason":"It asks for the order.","pass":true}"""));
}
