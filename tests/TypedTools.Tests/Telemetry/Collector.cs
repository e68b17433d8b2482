using System.Diagnostics;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;

namespace TypedTools.Tests;

/// <summary>Listeners are global to the process, so their tests run when no other does.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class Listening;

/// <summary>What the OpenTelemetry SDK exports while this lives.</summary>
internal sealed class Collector : IDisposable
{
    private readonly List<Metric> _metrics = [];
    private readonly TracerProvider _tracer;
    private readonly MeterProvider _meter;

    public Collector(string source = "TypedTools")
    {
        _tracer = Sdk.CreateTracerProviderBuilder().AddSource(source).AddInMemoryExporter(Spans).Build();
        _meter = Sdk.CreateMeterProviderBuilder().AddMeter("TypedTools").AddInMemoryExporter(_metrics).Build();
    }

    public List<Activity> Spans { get; } = [];

    public Activity Span(string name) => Spans.First(span => span.DisplayName == name);

    /// <summary>A span's name after those of its ancestors.</summary>
    public string PathOf(Activity span) =>
        (Spans.Find(parent => parent.SpanId == span.ParentSpanId) is { } parent ? PathOf(parent) + " > " : "") + span.DisplayName;

    public List<(string Metric, string Tags, long Count, double Sum)> Points()
    {
        _metrics.Clear();
        _meter.ForceFlush();
        List<(string, string, long, double)> points = [];
        foreach (Metric metric in _metrics)
        {
            foreach (MetricPoint point in metric.GetMetricPoints())
            {
                string tags = "";
                foreach (KeyValuePair<string, object> tag in point.Tags)
                {
                    tags += $"{tag.Key}={tag.Value};";
                }

                points.Add((metric.Name, tags, point.GetHistogramCount(), point.GetHistogramSum()));
            }
        }

        return points;
    }

    /// <summary>Every text that was exported.</summary>
    public string Everything() => string.Join('\n', Points()) + string.Concat(Spans.Select(span =>
        $"\n{span.DisplayName} {span.StatusDescription} {string.Join(' ', span.TagObjects.Concat(span.Events.SelectMany(each => each.Tags)))}"));

    public void Dispose()
    {
        _tracer.Dispose();
        _meter.Dispose();
    }
}
