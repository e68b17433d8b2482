using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace TypedTools.Benchmarks;

/// <summary>Times a row with BenchmarkDotNet.</summary>
public class Timed
{
    // Tiered compilation needs this long to reach its final code, however short an iteration is.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(2);

    private Work _work;

    public static IEnumerable<string> Names => Rows.All.Select(row => row.Name);

    [ParamsSource(nameof(Names))]
    public string Name { get; set; }

    [GlobalSetup]
    public async Task SetUpAsync()
    {
        _work = Rows.All.Single(row => row.Name == Name).Create();
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < WarmUp;)
        {
            await _work.RunAsync();
        }
    }

    [Benchmark]
    public ValueTask RunAsync() => _work.RunAsync();

    internal static Figures Measure(Row row)
    {
        var log = new AccumulationLogger();
        Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithIterationTime(TimeInterval.FromMilliseconds(100)).WithWarmupCount(3).WithIterationCount(15)
            .WithUnrollFactor(1).WithMinInvokeCount(1).WithEvaluateOverhead(false);
        ManualConfig config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(log).AddDiagnoser(MemoryDiagnoser.Default)
            .AddFilter(new SimpleFilter(each => row.Name.Equals(each.Parameters[nameof(Name)])))
            .WithOptions(ConfigOptions.DisableLogFile).WithArtifactsPath(Path.Combine(Repository.Artifacts, "log"));

        return BenchmarkRunner.Run<Timed>(config).Reports is [{ ResultStatistics: { } time } report]
            ? new(time.Median, time.StandardDeviation / time.Mean, report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase) ?? 0)
            : throw new InvalidOperationException($"{row.Name} gave no figures:\n{log.GetLog()}");
    }
}
