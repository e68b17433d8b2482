namespace TypedTools;

/// <summary>Something that offers tools. It is read once in each run, so its list may change between runs.</summary>
public interface IToolSource
{
    /// <summary>
    /// Returns the tools on offer now. An error about a clash of names shows the source's
    /// <see cref="object.ToString"/>.
    /// </summary>
    ValueTask<IReadOnlyList<Tool>> GetToolsAsync(CancellationToken cancellationToken = default);
}
