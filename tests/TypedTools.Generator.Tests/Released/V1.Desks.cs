using TypedTools;

namespace Released.V1;

internal partial class Desk(string owner)
{
    [Tool(RequiresApproval = true, TimeoutSeconds = 1.5, Lazy = true, Destructive = true, Idempotent = false)]
    [MaxCalls(2)]
    public string Wipe() => $"Wiped by {owner}.";
}

internal sealed partial class FrontDesk() : Desk("Ada")
{
    [Tool(ReadOnly = true)]
    public string Greet([ToolService] Uri home, ToolContext context) => $"{context.UserId} at {home.Host}";
}

internal static partial class Results
{
    [Tool] public static void Nothing() { }
    [Tool] public static async Task NothingLater() => await Task.Yield();
    [Tool] public static ValueTask<int> NumberLater() => new(7);
    [Tool] public static ToolResult Own() => ToolResult.FromText("own");
    [Tool] public static ContentPart Part() => new TextPart("part");
    [Tool] public static ContentPart[] Parts() => [new TextPart("one"), new TextPart("two")];
    [Tool] public static IAsyncEnumerable<int> Stream() => AsyncEnumerable.Range(1, 2);
}
