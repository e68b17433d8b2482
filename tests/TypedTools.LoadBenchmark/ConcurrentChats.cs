using System.Diagnostics;
using TypedTools.Web.Tests;

namespace TypedTools.LoadBenchmark;

/// <summary>The memory of the published sample, on SQLite, while each of its chats holds a stream from a model and one to a client.</summary>
internal static class ConcurrentChats
{
    private const int Chats = 1000, Turns = 3, GoalMegabytes = 150;

    /// <summary>With no limit the collector takes its time, so the peak includes garbage. A container's memory limit sets a heap limit like this one.</summary>
    public static async Task<bool> RunAsync(string program, string folder, int? heapLimitMegabytes)
    {
        Environment.SetEnvironmentVariable("DOTNET_GCHeapHardLimit", heapLimitMegabytes is { } limit ? $"{limit * 1_000_000:X}" : null);
        await using LoopbackModel model = await LoopbackModel.StartAsync(Chats);
        await using WebChatProcess chat = await WebChatProcess.StartAsync(
            program, folder, $"--Store=sqlite:chats{heapLimitMegabytes}.db", "--TypedTools:DefaultModel=loopback/model", $"--TypedTools:Providers:loopback:BaseUrl={model.Address}");
        double idle = chat.Process.WorkingSet64 / 1e6;

        var clock = Stopwatch.StartNew();
        List<string> errors = [];
        for (int turn = 0; turn < Turns && errors.Count == 0; turn++)
        {
            errors.AddRange((await Task.WhenAll(Enumerable.Range(0, Chats).Select(visitor => TurnAsync(new ChatClient(chat.Address, $"visitor-{visitor}"))))).OfType<string>());
        }

        chat.Process.Refresh();
        double peak = chat.Process.PeakWorkingSet64 / 1e6;
        Console.WriteLine($"{Chats:N0} chats of {Turns} turns, each turn a tool call and {LoopbackModel.Pieces} streamed pieces, in {clock.Elapsed.TotalSeconds:F1} s");
        Console.WriteLine($"  heap limit             {(heapLimitMegabytes is null ? "none" : heapLimitMegabytes),8}{(heapLimitMegabytes is null ? "" : " MB")}");
        Console.WriteLine($"  streams open at once   {model.MostAtOnce,8:N0}");
        Console.WriteLine($"  errors                 {errors.Count,8:N0}  {errors.FirstOrDefault()}");
        Console.WriteLine($"  resident memory, idle  {idle,8:F1} MB");
        Console.WriteLine($"  resident memory, peak  {peak,8:F1} MB (goal: under {GoalMegabytes})");
        Console.WriteLine($"  processor time a turn  {chat.Process.TotalProcessorTime.TotalMilliseconds / (Chats * Turns),8:F1} ms");
        return errors.Count == 0 && model.MostAtOnce == Chats && peak < GoalMegabytes;
    }

    /// <summary>Returns what went wrong, or null.</summary>
    private static async Task<string> TurnAsync(ChatClient client)
    {
        try
        {
            var events = await client.SendAsync("load", "What is 15 * 23?").WaitAsync(TimeSpan.FromSeconds(90));
            bool whole = events[^1].Text("type") == "done" && events.Answer() == LoopbackModel.Answer && events.Of("tool-result") is [var result] && result.Text("text") == "345";
            return whole ? null : $"A turn ended with {events[^1]}";
        }
        catch (Exception failure) when (failure is HttpRequestException or IOException or OperationCanceledException or TimeoutException)
        {
            return failure.Message;
        }
    }
}
