using System.Collections.Concurrent;
using System.Text;

namespace TypedTools.Tests;

/// <summary>Makes tools that note each execution.</summary>
internal sealed class Probe
{
    private readonly ConcurrentQueue<string> _runs = new();

    /// <summary>Each execution, as the name and the arguments.</summary>
    public string[] Runs => [.. _runs];

    public static Tool Client(string name) => TypedTools.Tool.FromSchema(name, "A client tool.", """{"type":"object"}"""u8.ToArray());

    public Tool Tool(string name, Func<ToolContext, CancellationToken, Task<string>> body) =>
        TypedTools.Tool.FromSchema(name, $"The {name} tool.", """{"type":"object"}"""u8.ToArray(), async (arguments, context, cancellation) =>
        {
            _runs.Enqueue(name + Encoding.UTF8.GetString(arguments.Span));
            return ToolResult.FromText(await body(context, cancellation));
        });

    public Tool Tool(string name) => Tool(name, (_, _) => Task.FromResult($"{name} ok"));
}

internal static class ConversationChecks
{
    public static ToolResultPart[] Results(this Conversation conversation) => conversation.History.Results();

    public static ToolResultPart[] Results(this IEnumerable<Message> history) => [.. history.SelectMany(message => message.ToolResults)];

    public static string[] Texts(this IEnumerable<Message> history) => [.. history.Select(message => message.Text)];

    public static Conversation Reloaded(this Conversation conversation) => Conversation.FromJson(conversation.ToJson());

    public static Decision[] ApproveAll(this Conversation paused) => [.. paused.Pending.Select(pending => Decision.Approve(pending.Id))];

    /// <summary>Each call has object arguments, and exactly one result, right after it.</summary>
    public static void AssertSound(this IReadOnlyList<Message> history)
    {
        for (int i = 0; i < history.Count; i++)
        {
            Assert.NotEqual(MessageRole.Tool, history[i].Role);
            if (history[i].ToolCalls is { Count: > 0 } calls)
            {
                Assert.Equal(calls.Select(call => call.Id).Distinct(), history[++i].ToolResults.Select(result => result.CallId));
                Assert.Equal(calls.Count, history[i].ToolResults.Count);
                Assert.All(calls, call => Assert.Equal(System.Text.Json.JsonValueKind.Object, System.Text.Json.JsonElement.Parse(call.Arguments.Span).ValueKind));
            }
        }
    }
}
