using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace TypedTools;

/// <summary>A span and a duration. One is made only when somebody listens.</summary>
internal abstract class OperationTrace : IDisposable
{
    private readonly Histogram<double> _duration;
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly bool _withContent;
    private TagList _dimensions;

    protected OperationTrace(
        string operation,
        string? subject,
        ActivityKind kind,
        Histogram<double> duration,
        TagList dimensions,
        RunOptions options)
    {
        _duration = duration;
        _withContent = options.TraceContent;
        _dimensions = dimensions;
        _dimensions.Add("gen_ai.operation.name", operation);

        // Samplers see the tags that are given at the start.
        string name = subject is null ? operation : $"{operation} {subject}";
        Span = Instruments.Source.StartActivity(name, kind, parentContext: default, _dimensions);
    }

    protected Activity? Span { get; }

    /// <summary>The span, if prompts, arguments and results are to be written to it.</summary>
    protected Activity? ContentSpan => _withContent && Span is { IsAllDataRequested: true } ? Span : null;

    protected TagList Dimensions => _dimensions;

    protected double Seconds => Stopwatch.GetElapsedTime(_start).TotalSeconds;

    public void Dispose()
    {
        _duration.Record(Seconds, _dimensions);
        Span?.Dispose();
    }

    protected static bool IsWanted(Histogram<double> duration) => Instruments.Source.HasListeners() || duration.Enabled;

    /// <summary>Adds a tag with few values, which metrics carry too.</summary>
    protected void AddDimension(string name, string? value)
    {
        if (value is not null)
        {
            _dimensions.Add(name, value);
            Span?.SetTag(name, value);
        }
    }

    /// <summary>Notes an exception. Its message counts as content, since a provider's can quote the prompt.</summary>
    protected void Fail(Exception exception)
    {
        string type = exception is ProviderException refusal ? ErrorType(refusal.Kind) : exception.GetType().ToString();
        string? description = ContentSpan is null ? null : exception.Message;
        MarkFailed(type, description);
    }

    protected void MarkFailed(string type, string? description)
    {
        AddDimension("error.type", type);
        Span?.SetStatus(ActivityStatusCode.Error, description);
    }

    private static string ErrorType(ProviderErrorKind kind) => kind switch
    {
        ProviderErrorKind.Configuration => "configuration",
        ProviderErrorKind.Unsupported => "unsupported",
        ProviderErrorKind.Authentication => "authentication",
        ProviderErrorKind.QuotaExceeded => "quota_exceeded",
        ProviderErrorKind.Overloaded => "overloaded",
        ProviderErrorKind.Unavailable => "unavailable",
        ProviderErrorKind.InvalidReply => "invalid_reply",
        _ => "rejected",
    };
}
