using System.Diagnostics;
using TypedTools.Sqlite;
using TypedTools.Testing;

namespace TypedTools.LoadBenchmark;

/// <summary>What a turn writes, and how long a load takes, as a thread in SQLite grows tenfold and tenfold again.</summary>
internal static class LongThreads
{
    private const int Rounds = 25;

    // Timings are noisy, and a load that grew with the square of the length would be ten times dearer for each message.
    private const double MostGrowth = 12.5;

    private static readonly int[] Lengths = [1000, 10_000, 100_000];
    private static readonly Step Assistant = Steps.Model(new ScriptedModel { KeepsRequests = false, Usage = new() { InputTokens = 100, OutputTokens = 70 } }.Otherwise(LoopbackModel.Answer));

    public static async Task<bool> RunAsync(string folder)
    {
        await using var store = new SqliteThreadStore(Path.Combine(folder, "long.db"));
        List<(ChatThread Thread, int Length, long Written, List<Load> Loads)> threads = [];
        foreach (int length in Lengths)
        {
            var thread = new ChatThread($"of {length}", store);
            threads.Add((thread, length, await GrowAsync(thread, store, length), []));
        }

        // They take turns, so that a busy moment slows them all.
        for (int round = 0; round < Rounds; round++)
        {
            foreach ((ChatThread thread, int length, _, List<Load> loads) in threads)
            {
                loads.Add(await LoadAsync(thread, length));
            }
        }

        Load[] medians = [.. threads.Select(each => each.Loads.OrderBy(load => load.Milliseconds).ElementAt(Rounds / 2))];
        Print("Messages in a thread", Lengths.Select(length => (double)length));
        Print("  bytes written a turn", threads.Select(each => (double)each.Written));
        Print("  load, median ms", medians.Select(load => load.Milliseconds));
        Print("  of which in the GC", medians.Select(load => load.Paused));
        Print("  load, MB allocated", medians.Select(load => load.Allocated / 1e6));
        return threads[1].Written <= threads[0].Written && medians[1].Milliseconds <= medians[0].Milliseconds * MostGrowth;
    }

    private static void Print(string name, IEnumerable<double> values) => Console.WriteLine($"{name,-24}{string.Concat(values.Select(value => $"{value,10:#,0.#}"))}");

    /// <summary>Brings a thread to a length, and returns the bytes that its last turn wrote.</summary>
    private static async Task<long> GrowAsync(ChatThread thread, SqliteThreadStore store, int messages)
    {
        // The entries of one real turn, repeated: the log that so many turns would leave, without the wait.
        await TurnAsync(thread);
        var turn = await store.LoadAsync(thread.Id, 0);
        await store.AppendAsync(thread.Id, turn.Count, [.. Enumerable.Repeat(turn, (messages / 2) - 2).SelectMany(entries => entries)]);
        await TurnAsync(thread);
        return (await store.LoadAsync(thread.Id, turn.Count * ((messages / 2) - 1))).Sum(entry => (long)entry.Length);
    }

    private static async Task<Load> LoadAsync(ChatThread thread, int messages)
    {
        // No load pays for the garbage of the one before it.
        GC.Collect();
        (long allocated, TimeSpan paused, long start) = (GC.GetTotalAllocatedBytes(precise: true), GC.GetTotalPauseDuration(), Stopwatch.GetTimestamp());
        int loaded = (await thread.GetHistoryAsync()).Count;
        Trace.Assert(loaded == messages);
        return new(Stopwatch.GetElapsedTime(start).TotalMilliseconds, (GC.GetTotalPauseDuration() - paused).TotalMilliseconds, GC.GetTotalAllocatedBytes(precise: true) - allocated);
    }

    private static Task<Conversation> TurnAsync(ChatThread thread) => thread.SendAsync("Could you tell me a little more about that order, please?", Assistant);

    private readonly record struct Load(double Milliseconds, double Paused, long Allocated);
}
