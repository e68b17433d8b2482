namespace TypedTools;

/// <summary>Hides lazy tools until the model has looked them up. What it has found is read from the history, so it survives a pause and a new turn.</summary>
internal sealed class LazyTools
{
    private const string FinderName = "find_tools";
    private const int MostFound = 8;
    private const int MostListed = 100;

    private static readonly byte[] Schema =
        """{"type":"object","properties":{"query":{"type":"string","description":"Keywords for what you need to do, or a tool's name."}},"required":["query"],"additionalProperties":false}"""u8.ToArray();

    private readonly Tool[] _eager;
    private readonly Tool[] _lazy;

    public LazyTools(Tool[] tools)
    {
        if (Array.Exists(tools, tool => tool.Name == FinderName))
        {
            throw new InvalidOperationException($"A scope with lazy tools adds its own '{FinderName}' tool. Rename yours with WithName.");
        }

        _eager = Array.FindAll(tools, tool => !tool.IsLazy);
        _lazy = Array.FindAll(tools, tool => tool.IsLazy);
        Finder = Tool.FromSchema(FinderName, "Searches for more tools. Those it finds can be called from then on.", Schema, (arguments, _, _) => new(Search(arguments.Span)));
    }

    public Tool Finder { get; }

    public Tool[] VisibleIn(Message[] history)
    {
        string found = "\n" + string.Join('\n', history.SelectMany(message => message.ToolResults).Where(result => result is { Name: FinderName, IsError: false }).Select(result => result.Text));
        return [.. _eager, Finder, .. _lazy.Where(tool => found.Contains($"\n{tool.Name}: ", StringComparison.Ordinal))];
    }

    private static int Score(Tool tool, string[] words)
    {
        int score = 0;
        foreach (string word in words)
        {
            score += tool.Name.Equals(word, StringComparison.OrdinalIgnoreCase) ? 100
                : tool.Name.Contains(word, StringComparison.OrdinalIgnoreCase) ? 3
                : tool.Description.Contains(word, StringComparison.OrdinalIgnoreCase) ? 1
                : 0;
        }

        return score;
    }

    private ToolResult Search(ReadOnlySpan<byte> arguments)
    {
        string[] words = JsonLookup.FindString(arguments, "query"u8)?.Split([' ', ',', ';', '\n'], StringSplitOptions.RemoveEmptyEntries) ?? [];
        int[] scores = Array.ConvertAll(_lazy, tool => Score(tool, words));
        List<string> lines = [];
        while (lines.Count < MostFound)
        {
            int best = 0;
            for (int i = 1; i < scores.Length; i++)
            {
                best = scores[i] > scores[best] ? i : best;
            }

            if (scores[best] == 0)
            {
                break;
            }

            scores[best] = 0;
            lines.Add($"{_lazy[best].Name}: {_lazy[best].Description.Replace('\n', ' ')}");
        }

        return lines.Count > 0
            ? ToolResult.FromText(string.Join('\n', lines))
            : ToolResult.FromError($"No tool matches the query. Look one up by its name: {string.Join(", ", _lazy.Take(MostListed).Select(tool => tool.Name))}.");
    }
}
