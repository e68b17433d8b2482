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
        HashSet<string> found = [];
        for (int i = 1; i < history.Length; i++)
        {
            foreach (ToolResultPart result in history[i].ToolResults)
            {
                if (result is { Name: FinderName, IsError: false })
                {
                    found.UnionWith(result.FoundTools ?? SearchAgain(history[i - 1], result.CallId));
                }
            }
        }

        return [.. _eager, Finder, .. _lazy.Where(tool => found.Contains(tool.Name))];
    }

    // A result that 1.0 stored, or that an application rebuilt, does not say what was found. Its call has the query.
    private string[] SearchAgain(Message request, string callId)
    {
        ToolCall? call = request.ToolCalls.FirstOrDefault(each => each.Id == callId);
        return call is null ? [] : Finder.Binding.FindTools(call.Arguments)!;
    }
}
