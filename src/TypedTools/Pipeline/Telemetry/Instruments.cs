using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace TypedTools;

/// <summary>The library's one source and meter. Names, units and buckets follow the OpenTelemetry GenAI conventions.</summary>
internal static class Instruments
{
    private const string Name = "TypedTools";

    private static readonly Meter Meter = new(Name);

    public static ActivitySource Source { get; } = new(Name);

    public static Histogram<double> RunDuration { get; } = Seconds("gen_ai.invoke_agent.duration", "How long a run took.", first: 0.1);

    public static Histogram<double> ModelDuration { get; } = Seconds("gen_ai.client.operation.duration", "How long a request to a model took.");

    public static Histogram<double> FirstChunk { get; } = Seconds("gen_ai.client.operation.time_to_first_chunk", "How long a stream took to begin.");

    public static Histogram<double> ToolDuration { get; } = Seconds("gen_ai.execute_tool.duration", "How long a tool took.");

    public static Histogram<double> Tokens { get; } = Histogram("gen_ai.client.token.usage", "{token}", "Tokens in one request or reply.", first: 1, factor: 4);

    private static Histogram<double> Seconds(string name, string description, double first = 0.01) => Histogram(name, "s", description, first, factor: 2);

    // Every histogram is of doubles, as HttpClient's are, so Native AOT compiles no second copy of the metrics code.
    private static Histogram<double> Histogram(string name, string unit, string description, double first, double factor)
    {
        double[] buckets = new double[14];
        for (int i = 0; i < buckets.Length; i++, first *= factor)
        {
            buckets[i] = first;
        }

        return Meter.CreateHistogram(name, unit, description, null, new InstrumentAdvice<double> { HistogramBucketBoundaries = buckets });
    }
}
