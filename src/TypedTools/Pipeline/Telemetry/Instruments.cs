using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace TypedTools;

/// <summary>
/// The library's one source and meter. Names, units and buckets follow the OpenTelemetry GenAI conventions.
/// </summary>
internal static class Instruments
{
    private const string Name = "TypedTools";
    private const int BucketCount = 14;

    private static readonly Meter Meter = new(Name);

    public static ActivitySource Source { get; } = new(Name);

    public static Histogram<double> RunDuration { get; } =
        Seconds("gen_ai.invoke_agent.duration", "How long a run took.", firstBucket: 0.1);

    public static Histogram<double> ModelDuration { get; } =
        Seconds("gen_ai.client.operation.duration", "How long a request to a model took.");

    public static Histogram<double> FirstChunk { get; } =
        Seconds("gen_ai.client.operation.time_to_first_chunk", "How long a stream took to begin.");

    public static Histogram<double> ToolDuration { get; } =
        Seconds("gen_ai.execute_tool.duration", "How long a tool took.");

    public static Histogram<double> Tokens { get; } =
        Histogram("gen_ai.client.token.usage", "{token}", "Tokens in one request or reply.", firstBucket: 1, factor: 4);

    private static Histogram<double> Seconds(string name, string description, double firstBucket = 0.01) =>
        Histogram(name, unit: "s", description, firstBucket, factor: 2);

    // Every histogram is of doubles, as HttpClient's are, so Native AOT compiles no second copy of the metrics code.
    private static Histogram<double> Histogram(
        string name,
        string unit,
        string description,
        double firstBucket,
        double factor)
    {
        double[] buckets = new double[BucketCount];
        buckets[0] = firstBucket;
        for (int i = 1; i < buckets.Length; i++)
        {
            buckets[i] = buckets[i - 1] * factor;
        }

        var advice = new InstrumentAdvice<double> { HistogramBucketBoundaries = buckets };
        return Meter.CreateHistogram(name, unit, description, tags: null, advice);
    }
}
