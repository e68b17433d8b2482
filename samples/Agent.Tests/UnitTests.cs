using TypedTools;
using TypedTools.Testing;

namespace Agent.Tests;

/// <summary>A scripted model stands in for the provider, so these test the tools and the workflow.</summary>
public class UnitTests
{
    private readonly Support _support = new();
    private readonly ScriptedModel _model = new();

    private RunOptions Scripted => new() { Providers = new ProviderRegistry().WithModels("anthropic", _ => _model) };

    [Fact]
    public async Task The_model_is_told_when_an_order_does_not_exist()
    {
        _model.Call("track_order", """{"order":7}""").Reply("I cannot find that order.");

        await _support.Agent.RunAsync("Where is order 7?", Scripted);

        Assert.Equal([new ToolRun("track_order", """{"order":7}""", "There is no order 7.", IsError: true)], _model.ToolRuns);
        Assert.Contains("Be brief.", _model.Requests[0].Instructions);
    }

    [Fact]
    public async Task A_refund_waits_for_approval()
    {
        _model.Call("refund", """{"order":1042}""").Reply("It is refunded.");

        Conversation paused = await _support.Agent.RunAsync("Refund order 1042.", Scripted);
        Assert.Empty(_support.Refunded);

        await _support.Agent.ResumeAsync(paused, [Decision.Approve(paused.Pending[0].Id)], Scripted);
        Assert.Equal([1042], _support.Refunded);
        _model.EnsureFollowed();
    }
}
