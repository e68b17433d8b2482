using System.Text;

namespace TypedTools;

/// <summary>What a tool answered: text, JSON or media.</summary>
public sealed class ToolResult
{
    // Most results are one text in one encoding, so the rest lives apart and costs them nothing.
    private readonly Details? _details;
    private readonly bool _isJson;
    private byte[]? _utf8;
    private string? _text;

    private ToolResult(string? text, byte[]? utf8, bool isJson, bool isError, Details? details = null)
    {
        _text = text;
        _utf8 = utf8;
        _isJson = isJson;
        _details = details;
        IsError = isError;
    }

    /// <summary>Whether the call was refused or failed.</summary>
    public bool IsError { get; }

    /// <summary>The text, decoded on demand.</summary>
    public string Text => _text ??= Encoding.UTF8.GetString(_utf8!);

    /// <summary>The text as UTF-8.</summary>
    public ReadOnlyMemory<byte> Utf8 => _utf8 ??= Encoding.UTF8.GetBytes(_text!);

    /// <summary>The result as one JSON value, or empty if it has no structured form.</summary>
    public ReadOnlyMemory<byte> Json => _isJson ? Utf8 : _details?.Json ?? default;

    /// <summary>The text and media, in order.</summary>
    public IReadOnlyList<ContentPart> Content => _details?.Content ?? [new TextPart(Text)];

    /// <summary>
    /// A short form that the model reads in place of the content. The application still gets the whole.
    /// </summary>
    public string? Summary => _details?.Summary;

    /// <summary>
    /// For a tool that ran but whose result could not be written or summarized, the cause. It is for the application,
    /// not the model.
    /// </summary>
    public Exception? DeliveryFailure => _details?.DeliveryFailure;

    /// <summary>Makes a plain text result.</summary>
    public static ToolResult FromText(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new ToolResult(text, utf8: null, isJson: false, isError: false);
    }

    /// <summary>Makes an error that the model can read and act on.</summary>
    public static ToolResult FromError(string message)
    {
        ArgumentNullException.ThrowIfNull(message);
        return new ToolResult(message, utf8: null, isJson: false, isError: true);
    }

    /// <summary>Makes a result from a copy of one UTF-8 JSON value.</summary>
    /// <exception cref="ArgumentException"><paramref name="json"/> is not one valid JSON value.</exception>
    public static ToolResult FromJson(ReadOnlySpan<byte> json) => FromOwnedJson(CopyJson(json));

    /// <summary>Makes a result from text and media.</summary>
    /// <param name="content">Text and media, in order.</param>
    /// <param name="isError">Whether the call failed.</param>
    /// <param name="json">The same result in structured form, if it has one.</param>
    /// <exception cref="ArgumentException">
    /// A part is neither text nor media, or <paramref name="json"/> is not valid.
    /// </exception>
    public static ToolResult FromContent(
        IEnumerable<ContentPart> content,
        bool isError = false,
        ReadOnlySpan<byte> json = default)
    {
        ContentPart[] parts = ToolResultPart.CopyContent(content);
        string text = ContentPart.JoinText(parts, "\n");
        var details = new Details { Content = parts, Json = json.IsEmpty ? null : CopyJson(json) };
        return new ToolResult(text, utf8: null, isJson: false, isError, details);
    }

    /// <summary>Returns this result with a short form for the model.</summary>
    public ToolResult WithSummary(string summary)
    {
        ArgumentNullException.ThrowIfNull(summary);
        Details details = _details is null ? new Details { Summary = summary } : _details with { Summary = summary };
        return new ToolResult(_text, _utf8, _isJson, IsError, details);
    }

    /// <inheritdoc/>
    public override string ToString() => Text;

    /// <summary>Takes bytes that the library has just written, without a copy or a check.</summary>
    internal static ToolResult FromOwnedJson(byte[] json) => new(text: null, json, isJson: true, isError: false);

    /// <summary>
    /// Makes the error for a result that was lost after its tool ran. A model that hears only "failed" asks again.
    /// </summary>
    /// <param name="step">Completes "could not be".</param>
    /// <param name="failure">Only its type is told, since its text may hold secrets.</param>
    internal static ToolResult Undelivered(string step, Exception failure)
    {
        string reason = failure is UnwritableValueException ? failure.Message : $"{failure.GetType().Name} was thrown";
        string text = $"The tool ran, but its result could not be {step}, because {reason}. "
            + "Calling it again would repeat whatever it did.";
        var details = new Details { DeliveryFailure = failure };
        return new ToolResult(text, utf8: null, isJson: false, isError: true, details);
    }

    internal ToolResultPart ToPart(ToolCall call, string[]? foundTools) =>
        new(call.Id, call.Name, Summary is null ? Content : [Summary], IsError) { FoundTools = foundTools };

    private static byte[] CopyJson(ReadOnlySpan<byte> json)
    {
        if (!JsonSyntax.IsValue(json))
        {
            throw new ArgumentException("A structured result must be one valid UTF-8 JSON value.", nameof(json));
        }

        return json.ToArray();
    }

    private sealed record Details
    {
        public ContentPart[]? Content { get; init; }

        public byte[]? Json { get; init; }

        public string? Summary { get; init; }

        public Exception? DeliveryFailure { get; init; }
    }
}
