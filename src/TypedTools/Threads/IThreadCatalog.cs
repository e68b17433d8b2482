namespace TypedTools;

/// <summary>A thread store that can also list and delete its threads.</summary>
public interface IThreadCatalog : IThreadStore
{
    /// <summary>
    /// Lists the ids that start with <paramref name="prefix"/>, each once, in an order that the store chooses.
    /// </summary>
    IAsyncEnumerable<string> ListAsync(string prefix = "", CancellationToken cancellationToken = default);

    /// <summary>Deletes a thread.</summary>
    /// <returns>False if there was none.</returns>
    ValueTask<bool> DeleteAsync(string threadId, CancellationToken cancellationToken = default);
}
