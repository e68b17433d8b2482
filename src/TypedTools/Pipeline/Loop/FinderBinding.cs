namespace TypedTools;

/// <summary>The tool with which a model searches a scope's lazy tools.</summary>
internal sealed class FinderBinding(Tool[] lazy) : ToolBinding
{
    public const string ToolName = "find_tools";

    private const string Description = "Searches for more tools. Those it finds can be called from then on.";
    private const int MostFound = 8;
    private const int MostListed = 100;

    private static readonly byte[] Schema = (
        """{"type":"object","properties":{"query":{"type":"string","description":"""u8
        + "\"Keywords for what you need to do, or a tool's name.\""u8
        + """}},"required":["query"],"additionalProperties":false}"""u8).ToArray();

    public override bool IsExemptFromApproval => true;

    public static Tool Create(Tool[] lazy) => new(Tool.Define(ToolName, Description, Schema), new FinderBinding(lazy))
    {
        Hints = new ToolHints { ReadOnly = true },
    };

    public override ToolResult? Validate(ReadOnlyMemory<byte> arguments) => HandlerBinding.RequireObject(arguments);

    public override ReadOnlyMemory<byte>? Normalize(ReadOnlyMemory<byte> arguments) =>
        CallArguments.Normalize(arguments);

    public override string[] FindTools(ReadOnlyMemory<byte> arguments) =>
        [.. Search(arguments.Span).Select(tool => tool.Name)];

    public override ValueTask<ToolResult> InvokeAsync(
        object? target,
        ReadOnlyMemory<byte> arguments,
        ToolContext context,
        CancellationToken cancellationToken)
    {
        ToolResult result = Validate(arguments) ?? Describe(Search(arguments.Span));
        return ValueTask.FromResult(result);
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
        int[] scores = Array.ConvertAll(lazy, tool => words.Sum(word => Score(tool, word)));
        List<Tool> found = [];
        while (found.Count < MostFound)
        {
            int best = Array.IndexOf(scores, scores.Max());
            if (scores[best] == 0)
            {
                break;
            }

            scores[best] = 0;
            found.Add(lazy[best]);
        }

        return found;
    }

    private ToolResult Describe(List<Tool> found)
    {
        if (found.Count == 0)
        {
            string names = ToolNames.Join(lazy.Take(MostListed));
            return ToolResult.FromError($"No tool matches the query. Look one up by its name: {names}.");
        }

        IEnumerable<string> lines = found.Select(tool => tool.Name + ": " + tool.Description.Replace('\n', ' '));
        return ToolResult.FromText(string.Join('\n', lines));
    }
}
