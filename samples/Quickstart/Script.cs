using TypedTools.Testing;

namespace Quickstart;

/// <summary>Stands in for a model when there is no key. It gets its first call wrong on purpose.</summary>
internal static class Script
{
    public const string Prompt = "We had 23 lunches at 15 each. Split the bill four ways.";

    public static ScriptedModel Model() => new ScriptedModel { ChunkDelay = TimeSpan.FromMilliseconds(10) }
        .Call("calculate", """{"operation":"times","a":"fifteen"}""")
        .Call("calculate", """{"operation":"multiply","a":15,"b":23}""")
        .Reply(request => ScriptedReply.Call("split_bill", $$"""{"total":{{request.ToolResults[0].Text}},"people":4}"""))
        .Reply(request => $"The four shares are {request.ToolResults[0].Text.Trim('[', ']').Replace(",", ", ", StringComparison.Ordinal)}.");
}
