namespace TypedTools;

/// <summary>
/// Hides lazy tools until the model has looked them up. What it has found is read from the history, so it survives a
/// pause and a new turn.
/// </summary>
internal sealed class LazyTools
{
    private const string FinderName = "find_tools";
    private const int MostFound = 8;
    private const int MostListed = 100;

    private static readonly byte[] Schema = (
        """{"type":"object","properties":{"query":{"type":"string","description":"""u8
        + "\"Keywords for what you need to do, or a tool's name.\""u8
        + """}},"required":["query"],"additionalProperties":false}"""u8).ToArray();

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
        Finder = Tool.FromSchema(
            FinderName,
            "Searches for more tools. Those it finds can be called from then on.",
            Schema,
            (arguments, _, _) => ValueTask.FromResult(Describe(Search(arguments.Span))));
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

    private static int Score(Tool tool, string word)
    {
        if (tool.Name.Equals(word, StringComparison.OrdinalIgnoreCase))
        {
            return 100;
        }

        if (tool.Name.Contains(word, StringComparison.OrdinalIgnoreCase))
        {
            return 3;
        }

        return tool.Description.Contains(word, StringComparison.OrdinalIgnoreCase) ? 1 : 0;
    }

    /// <summary>The best matches, best first.</summary>
    private List<Tool> Search(ReadOnlySpan<byte> arguments)
    {
        string query = JsonLookup.FindString(arguments, "query"u8) ?? "";
        string[] words = query.Split([' ', ',', ';', '\n'], StringSplitOptions.RemoveEmptyEntries);
        int[] scores = Array.ConvertAll(_lazy, tool => words.Sum(word => Score(tool, word)));
        List<Tool> found = [];
        while (found.Count < MostFound)
        {
            int best = Array.IndexOf(scores, scores.Max());
            if (scores[best] == 0)
            {
                break;
            }

            scores[best] = 0;
            found.Add(_lazy[best]);
        }

        return found;
    }

    private ToolResult Describe(List<Tool> found)
    {
        if (found.Count == 0)
        {
            string names = ToolNames.Join(_lazy.Take(MostListed));
            return ToolResult.FromError($"No tool matches the query. Look one up by its name: {names}.");
        }

        IEnumerable<string> lines = found.Select(tool => tool.Name + ": " + tool.Description.Replace('\n', ' '));
        return ToolResult.FromText(string.Join('\n', lines));
    }
}
