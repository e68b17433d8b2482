using System.Diagnostics;
using TypedTools.Sqlite;
using TypedTools.Testing;

namespace TypedTools.LoadBenchmark;

/// <summary>What a turn writes, and how long a load takes, as a thread in SQLite grows tenfold.</summary>
internal static class LongThreads
{
    private const int Short = 1000, Long = 10_000, Rounds = 25;

    // Timings are noisy, and a load that grew with the square of the length would be ten times dearer for each message.
    private const double Tolerance = 1.25;

    private static readonly Step Assistant = Steps.Model(new ScriptedModel { KeepsRequests = false, Usage = new() { InputTokens = 100, OutputTokens = 70 } }.Otherwise(LoopbackModel.Answer));

    public static async Task<bool> RunAsync(string folder)
    {
        await using var store = new SqliteThreadStore(Path.Combine(folder, "long.db"));
        var (few, many) = (await MeasureAsync(store, Short), await MeasureAsync(store, Long));
        double growth = many.Milliseconds / few.Milliseconds;
        Console.WriteLine($"A thread of {Short,19:N0} {Long,8:N0} messages");
        Console.WriteLine($"  bytes written a turn {few.Written,8:N0} {many.Written,8:N0}");
        Console.WriteLine($"  load, median ms      {few.Milliseconds,8:F2} {many.Milliseconds,8:F2}  x{growth:F1} for x{Long / Short} the length");
        Console.WriteLine($"  load, processor ms   {few.Processor,8:F2} {many.Processor,8:F2}  x{many.Processor / few.Processor:F1}");
        Console.WriteLine($"  load, MB allocated   {few.Allocated / 1e6,8:F2} {many.Allocated / 1e6,8:F2}  x{(double)many.Allocated / few.Allocated:F1}");
        return many.Written <= few.Written && growth <= Tolerance * Long / Short;
    }

    private static async Task<(long Written, double Milliseconds, double Processor, long Allocated)> MeasureAsync(SqliteThreadStore store, int messages)
    {
        // The entries of one real turn, repeated: the log that so many turns would leave, without the wait.
        var thread = new ChatThread($"of {messages}", store);
        await TurnAsync(thread);
        var turn = await store.LoadAsync(thread.Id, 0);
        await store.AppendAsync(thread.Id, turn.Count, [.. Enumerable.Repeat(turn, (messages / 2) - 1).SelectMany(entries => entries)]);

        List<(double Milliseconds, long Allocated)> loads = [];
        TimeSpan busy = Environment.CpuUsage.TotalTime;
        for (int round = 0; round < Rounds; round++)
        {
            long allocated = GC.GetTotalAllocatedBytes(precise: true), start = Stopwatch.GetTimestamp();
            int loaded = (await thread.GetHistoryAsync()).Count;
            loads.Add((Stopwatch.GetElapsedTime(start).TotalMilliseconds, GC.GetTotalAllocatedBytes(precise: true) - allocated));
            Trace.Assert(loaded == messages);
        }

        busy = Environment.CpuUsage.TotalTime - busy;
        await TurnAsync(thread);
        long written = (await store.LoadAsync(thread.Id, turn.Count * (messages / 2))).Sum(entry => (long)entry.Length);
        (double milliseconds, long bytes) = loads.Order().ElementAt(Rounds / 2);
        return (written, milliseconds, busy.TotalMilliseconds / Rounds, bytes);
    }

    private static Task<Conversation> TurnAsync(ChatThread thread) => thread.SendAsync("Could you tell me a little more about that order, please?", Assistant);
}
