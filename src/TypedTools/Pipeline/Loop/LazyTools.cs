namespace TypedTools;

/// <summary>
/// Hides lazy tools until the model has looked them up. What it has found is read from the history, so it survives a
/// pause and a new turn.
/// </summary>
internal sealed class LazyTools
{
    private const string FinderName = FinderBinding.ToolName;

    private readonly Tool[] _eager;
    private readonly Tool[] _lazy;

    public LazyTools(Tool[] tools)
    {
        if (Array.Exists(tools, tool => tool.Name == FinderName))
        {
            throw new InvalidOperationException(
                $"A scope with lazy tools adds its own '{FinderName}' tool. Rename yours with WithName.");
        }

        _eager = Array.FindAll(tools, tool => !tool.IsLazy);
        _lazy = Array.FindAll(tools, tool => tool.IsLazy);
        Finder = FinderBinding.Create(_lazy);
    }

    public Tool Finder { get; }

    public Tool[] VisibleIn(Message[] history)
    {
        IEnumerable<string> listings = history
            .SelectMany(message => message.ToolResults)
            .Where(result => result is { Name: FinderName, IsError: false })
            .Select(result => result.Text);
        string found = "\n" + string.Join('\n', listings);
        Tool[] visible = Array.FindAll(_lazy, tool => found.Contains($"\n{tool.Name}: ", StringComparison.Ordinal));
        return [.. _eager, Finder, .. visible];
    }
}
