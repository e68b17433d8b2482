using System.Collections.Concurrent;
using ModelContextProtocol.Protocol;

namespace TypedTools.Mcp;

/// <summary>Ends the servers that are still running when the application exits.</summary>
internal static class HostExit
{
    // Enough for the SDK's default shutdown time and both signals. An exit must not hang on a server.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private static readonly ConcurrentDictionary<SupervisedTransport, ITransport> Running = [];

    static HostExit() => AppDomain.CurrentDomain.ProcessExit += (_, _) => EndAll();

    public static void Add(SupervisedTransport transport, ITransport session) => Running[transport] = session;

    public static void Remove(SupervisedTransport transport) => Running.TryRemove(transport, out _);

    private static void EndAll()
    {
        Task[] endings = [.. Running.Select(server => Task.Run(() => server.Key.EndAsync(server.Value)))];

        // Unlike Wait, WaitAny does not throw what a task threw.
        Task.WaitAny([Task.WhenAll(endings)], Patience);
    }
}
