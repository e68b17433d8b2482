using System.Diagnostics;
using System.Runtime;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace TypedTools.Benchmarks;

/// <summary>Times the rows of a group with BenchmarkDotNet. They take turns, because a shared machine's speed drifts from one second to the next.</summary>
public class Timed
{
    private const int Rounds = 8, Iterations = 3, MaxWarmUps = 25;

    private static readonly TimeSpan WarmUp = TimeSpan.FromMilliseconds(600);
    private static readonly TimeSpan Iteration = TimeSpan.FromMilliseconds(40);

    // BenchmarkDotNet makes the instance, so the work reaches it through here.
    private static Work Next { get; set; }

    private readonly Work _work = Next;

    [Benchmark]
    public ValueTask RunAsync() => _work.RunAsync();

    internal static async Task<Figures[]> MeasureAsync(IEnumerable<Row> rows)
    {
        List<(Work Work, long Invocations, List<BenchmarkReport> Reports)> turns = [];
        foreach (Work work in rows.Select(row => row.Create()))
        {
            turns.Add((work, await WarmUpAsync(work), []));
        }

        for (int round = 0; round < Rounds; round++)
        {
            turns.ForEach(turn => turn.Reports.Add(Run(turn.Work, turn.Invocations)));
        }

        return [.. turns.Select(turn => Figures.Of(
            [.. turn.Reports.SelectMany(report => report.GetResultRuns().Select(run => run.Nanoseconds / run.Operations))],
            turn.Reports.Select(report => report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase) ?? 0).Order().ElementAt(Rounds / 2)))];
    }

    /// <summary>Runs the work until tiered compilation falls quiet, and returns how many runs fill an iteration.</summary>
    private static async Task<long> WarmUpAsync(Work work)
    {
        long compiled = 0, runs = 0;
        for (int i = 0; i < MaxWarmUps && JitInfo.GetCompiledMethodCount() > compiled + 2; i++)
        {
            (compiled, runs) = (JitInfo.GetCompiledMethodCount(), 0);
            for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < WarmUp; runs++)
            {
                await work.RunAsync();
            }
        }

        return (long)Math.Ceiling(runs * (Iteration / WarmUp));
    }

    private static BenchmarkReport Run(Work work, long invocations)
    {
        Next = work;
        var log = new AccumulationLogger();
        Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithInvocationCount(invocations).WithUnrollFactor(1).WithWarmupCount(1).WithIterationCount(Iterations).WithEvaluateOverhead(false);
        ManualConfig config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(log).AddDiagnoser(MemoryDiagnoser.Default)
            .WithOptions(ConfigOptions.DisableLogFile).WithArtifactsPath(Path.Combine(Repository.Artifacts, "log"));

        return BenchmarkRunner.Run<Timed>(config).Reports is [{ ResultStatistics: not null } report]
            ? report
            : throw new InvalidOperationException($"BenchmarkDotNet gave no figures:\n{log.GetLog()}");
    }
}
