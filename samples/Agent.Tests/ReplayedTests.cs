using TypedTools;
using TypedTools.Testing;

namespace Agent.Tests;

/// <summary>The provider's answers come from a file, so this also tests what is sent to it.</summary>
public class ReplayedTests
{
    [Fact]
    public async Task The_agent_looks_an_order_up_before_it_answers()
    {
        using var recording = new RecordingHandler($"{AppContext.GetData("Recordings")}/track-order.json");

        // Only the key is read from the environment, so that a base URL set on one machine cannot change the request.
        ProviderRegistry providers = recording.CreateRegistry(name => name == "ANTHROPIC_API_KEY" ? Environment.GetEnvironmentVariable(name) : null);
        Conversation result = await new Support().Agent.RunAsync("Where is order 1042?", new() { Providers = providers });

        Assert.True(result.WasCalled("track_order"));
        Assert.Contains("Friday", result.Text);
        Assert.Equal(0, recording.Remaining);
    }
}
