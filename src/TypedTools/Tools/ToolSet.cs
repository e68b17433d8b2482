using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace TypedTools;

/// <summary>An immutable list of tools with distinct names.</summary>
[SuppressMessage("Naming", "CA1710", Justification = "ToolSet is the product's own word.")]
public sealed partial class ToolSet : IReadOnlyList<Tool>, IToolSource
{
    private readonly Tool[] _tools;

    /// <summary>Gathers tools.</summary>
    /// <exception cref="ArgumentException">Two have the same name.</exception>
    public ToolSet(params IEnumerable<Tool> tools)
    {
        ArgumentNullException.ThrowIfNull(tools);
        _tools = [.. tools];
        var names = new HashSet<string>(_tools.Length, StringComparer.Ordinal);
        foreach (Tool tool in _tools)
        {
            ArgumentNullException.ThrowIfNull(tool, nameof(tools));
            if (!names.Add(tool.Name))
            {
                throw new ArgumentException(
                    $"Two tools are named '{tool.Name}'. Rename one with WithName.",
                    nameof(tools));
            }
        }
    }

    /// <inheritdoc/>
    public int Count => _tools.Length;

    /// <inheritdoc/>
    public Tool this[int index] => _tools[index];

    /// <summary>The tool with this name.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public Tool this[string name] =>
        Array.Find(_tools, tool => tool.Name == name)
        ?? throw new KeyNotFoundException($"There is no tool named '{name}' in the {this}.");

    /// <summary>Returns a set with each tool changed, as in <c>tools.With(tool => tool.AsLazy())</c>.</summary>
    public ToolSet With(Func<Tool, Tool> change) => new(_tools.Select(change));

    /// <inheritdoc/>
    public IEnumerator<Tool> GetEnumerator() => ((IEnumerable<Tool>)_tools).GetEnumerator();

    /// <inheritdoc/>
    public override string ToString() => $"tool set [{ToolNames.Join(_tools)}]";

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    ValueTask<IReadOnlyList<Tool>> IToolSource.GetToolsAsync(CancellationToken cancellationToken) => new(this);
}
