namespace TypedTools;

/// <summary>The tools of a scope, by name.</summary>
internal sealed class ToolTable
{
    private readonly Dictionary<string, Entry> _byName;
    private readonly Tool[] _all;
    private readonly LazyTools? _lazy;

    private ToolTable(Dictionary<string, Entry> byName, Tool[] guarded)
    {
        _byName = byName;
        _all = [.. byName.Values.Select(entry => entry.Tool)];
        Guarded = guarded;
        _lazy = Array.Exists(_all, tool => tool.IsLazy) ? new LazyTools(_all) : null;
    }

    public static ToolTable Empty { get; } = new([], []);

    /// <summary>Each listing of a tool that carries an approval rule.</summary>
    public Tool[] Guarded { get; }

    public static async ValueTask<ToolTable> ReadAsync(IToolSource[] sources, CancellationToken cancellationToken)
    {
        Dictionary<string, Entry> byName = [];
        List<Tool> guarded = [];
        foreach (IToolSource source in sources)
        {
            IReadOnlyList<Tool> tools = await source.GetToolsAsync(cancellationToken).ConfigureAwait(false);
            foreach (Tool tool in tools)
            {
                Add(byName, new Entry(tool, source));
                if (tool.RequiresApproval)
                {
                    guarded.Add(tool);
                }
            }
        }

        return new ToolTable(byName, [.. guarded]);
    }

    /// <summary>These tools together with those of the enclosing scope.</summary>
    public ToolTable Inside(ToolTable outer)
    {
        if (_all.Length == 0)
        {
            return outer;
        }

        if (outer._all.Length == 0)
        {
            return this;
        }

        Dictionary<string, Entry> byName = new(outer._byName);
        foreach (Entry entry in _byName.Values)
        {
            Add(byName, entry);
        }

        return new ToolTable(byName, [.. outer.Guarded, .. Guarded]);
    }

    public Tool? Find(string name) =>
        name == _lazy?.Finder.Name ? _lazy.Finder : _byName.GetValueOrDefault(name)?.Tool;

    public IReadOnlyList<Tool> VisibleIn(Message[] history) => _lazy?.VisibleIn(history) ?? _all;

    private static void Add(Dictionary<string, Entry> byName, Entry entry)
    {
        Tool tool = entry.Tool;
        if (byName.TryGetValue(tool.Name, out Entry? earlier))
        {
            if (!earlier.Tool.RunsSameCodeAs(tool))
            {
                throw new InvalidOperationException(
                    $"Two sources offer a tool named '{tool.Name}': {earlier.Source} and {entry.Source}. "
                    + "Rename one with WithName.");
            }

            entry = entry with { Tool = tool.ListedAfter(earlier.Tool) };
        }

        byName[tool.Name] = entry;
    }

    private sealed record Entry(Tool Tool, IToolSource Source);
}
