using System.Text;

namespace TypedTools.Tests.Threads;

/// <summary>A real store behind a connection that can break.</summary>
internal sealed class FaultyStore(IThreadStore inner) : IThreadStore
{
    public bool Down { get; set; }

    /// <summary>Text whose first write fails.</summary>
    public string FailOnceOn { get; set; }

    /// <summary>Whether that write lands before it fails, as when only the reply is lost.</summary>
    public bool FailAfterWriting { get; init; }

    public ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>> LoadAsync(string threadId, long fromVersion, CancellationToken cancellationToken = default) =>
        Down ? throw new IOException("The store is down.") : inner.LoadAsync(threadId, fromVersion, cancellationToken);

    public async ValueTask<bool> AppendAsync(string threadId, long expectedVersion, IReadOnlyList<ReadOnlyMemory<byte>> entries, CancellationToken cancellationToken = default)
    {
        bool fails = FailOnceOn is { } text && entries.Any(entry => Encoding.UTF8.GetString(entry.Span).Contains(text));
        FailOnceOn = fails ? null : FailOnceOn;
        bool appended = !Down && (!fails || FailAfterWriting) && await inner.AppendAsync(threadId, expectedVersion, entries, cancellationToken);
        return Down || fails ? throw new IOException("The store is down.") : appended;
    }
}
