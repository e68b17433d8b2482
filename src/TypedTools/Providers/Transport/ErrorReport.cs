using System.Globalization;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>What a provider said went wrong, in any of the shapes that they use.</summary>
internal sealed class ErrorReport
{
    private const int LongestExcerpt = 500;

    // Anthropic, Google and xAI give a spent budget the status of a rate limit, a bad request or a bad key, and tell it only in words.
    private static readonly string[] SpentBudget = ["credit balance is too low", "API usage limits", "credits are depleted", "spending cap", "used all available credits"];

    private string? _type;
    private string? _upstream;
    private int _status;
    private bool _isBadKey;
    private bool _isDailyQuota;

    public string? Message { get; private set; }

    public string? Code { get; private set; }

    public TimeSpan? RetryAfter { get; private set; }

    public static string? Header(HttpResponseMessage response, string name) =>
        response.Headers.NonValidated.TryGetValues(name, out HeaderStringValues values) ? values.ToString() : null;

    public static ErrorReport Read(ReadOnlyMemory<byte> body, WireRequest request)
    {
        var report = new ErrorReport();
        if (JsonSyntax.IsValue(body.Span))
        {
            using JsonDocument document = RawJson.Parse(body);
            report.Read(document.RootElement.First().Or(document.RootElement));
        }

        report.Message ??= Excerpt(body.Span, request);
        return report;
    }

    /// <summary>The start of a body, for a message. The key goes first, so that the cut cannot leave a part of it.</summary>
    public static string? Excerpt(ReadOnlySpan<byte> body, WireRequest request)
    {
        string text = Encoding.UTF8.GetString(body[..Math.Min(body.Length, 64 << 10)]).Trim();
        text = request.Endpoint?.Redact(text) ?? text;
        return text.Length == 0 ? null : text.Length <= LongestExcerpt ? text : text[..LongestExcerpt] + "...";
    }

    /// <summary>Takes the longest of the waits that the body and the headers ask for.</summary>
    public ErrorReport WithDelayFrom(HttpResponseMessage response, TimeProvider time)
    {
        AskToWait(Header(response, "retry-after-ms"), 0.001);
        AskToWait(Header(response, "retry-after"), 1);
        if (response.Headers.RetryAfter?.Date is { } date)
        {
            AskToWait((date - time.GetUtcNow()).TotalSeconds);
        }

        return this;
    }

    public ProviderException ToException(WireRequest request, Exception? cause = null)
    {
        bool inStream = request.Status < 300;
        string lead = inStream ? "reported an error" : $"answered {request.Status}";
        ProviderErrorKind kind = Classify(inStream ? _status : request.Status);
        bool isOwnAddress = request.Host.BaseUrl is null || request.Endpoint is { IsElsewhere: true };
        string hint = kind == ProviderErrorKind.Authentication ? $" (Check {request.Host.KeyVariable}, or ApiKey in its ProviderOptions.)"
            : request.Status is 404 or 405 && isOwnAddress ? $" (Check the model's name, and that {request.Host.BaseUrlVariable} or BaseUrl is the root of the API, which often ends in /v1.)"
            : "";
        return request.Failure(kind, $"{lead}{(Message is null ? "." : ": " + Message)}{(_upstream is null ? "" : $" ({_upstream})")}{hint}", cause, this);
    }

    private void Read(JsonElement root)
    {
        try
        {
            JsonElement error = root.Get("error"u8).Or(root.Get("response"u8).Get("error"u8));
            JsonElement fields = error.IsObject() ? error : root;
            Message = error.Text() ?? fields.Get("message"u8).Or(fields.Get("detail"u8)).TextOrJson();
            _type = fields.Text("type"u8) ?? fields.Text("status"u8);
            _status = (int)fields.Count("status_code"u8, fields.Count("code"u8));
            _upstream = fields.Get("metadata"u8).Text("raw"u8);
            Code = fields.Text("code"u8) ?? _type ?? fields.Get("code"u8).TextOrJson();
            foreach (JsonElement detail in fields.Items("details"u8))
            {
                AskToWait(detail.Text("retryDelay"u8)?.TrimEnd('s'), 1);
                _isBadKey |= detail.Get("reason"u8).Is("API_KEY_INVALID"u8);
                _isDailyQuota |= detail.Get("violations"u8).Raw().IndexOf("PerDay"u8) >= 0;
            }
        }
        catch (InvalidOperationException)
        {
            // A name that is not valid text. The caller falls back on the body itself.
            Message = null;
        }
    }

    private ProviderErrorKind Classify(int status) => FailureKinds.Of(status, $"{Code} {_type}") switch
    {
        var kind when kind == ProviderErrorKind.QuotaExceeded || _isDailyQuota || Array.Exists(SpentBudget, Says) => ProviderErrorKind.QuotaExceeded,
        _ when _isBadKey || (status == 400 && Says("Incorrect API key")) => ProviderErrorKind.Authentication,
        var kind => kind,
    };

    private bool Says(string words) => Message?.Contains(words, StringComparison.Ordinal) ?? false;

    private void AskToWait(string? number, double secondsEach)
    {
        if (double.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double count) && !double.IsNaN(count))
        {
            AskToWait(count * secondsEach);
        }
    }

    private void AskToWait(double seconds) => RetryAfter = TimeSpan.FromSeconds(Math.Clamp(seconds, RetryAfter?.TotalSeconds ?? 0, int.MaxValue));
}
