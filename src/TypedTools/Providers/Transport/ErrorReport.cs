using System.Globalization;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>What a provider said went wrong, in any of the shapes that they use.</summary>
internal sealed class ErrorReport
{
    private const int LongestExcerpt = 500;
    private const int MostBytesDecoded = 64 << 10;

    // Anthropic, Google and xAI give a spent budget the status of a rate limit, a bad request or a bad key,
    // and tell it only in words.
    private static readonly string[] SpentBudgetPhrases =
    [
        "credit balance is too low",
        "API usage limits",
        "credits are depleted",
        "spending cap",
        "used all available credits",
    ];

    private string? _type;
    private string? _upstream;
    private int _status;
    private bool _isBadKey;
    private bool _isDailyQuota;

    public string? Message { get; private set; }

    public string? Code { get; private set; }

    public TimeSpan? RetryAfter { get; private set; }

    public static string? Header(HttpResponseMessage response, string name)
    {
        if (response.Headers.NonValidated.TryGetValues(name, out HeaderStringValues values))
        {
            return values.ToString();
        }

        return null;
    }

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

    /// <summary>
    /// The start of a body, for a message. The key goes first, so that the cut cannot leave a part of it.
    /// </summary>
    public static string? Excerpt(ReadOnlySpan<byte> body, WireRequest request)
    {
        ReadOnlySpan<byte> start = body[..Math.Min(body.Length, MostBytesDecoded)];
        string text = request.Redact(Encoding.UTF8.GetString(start).Trim());
        return text.Length switch
        {
            0 => null,
            <= LongestExcerpt => text,
            _ => text[..LongestExcerpt] + "...",
        };
    }

    /// <summary>Takes the longest of the waits that the body and the headers ask for.</summary>
    public void ReadDelay(HttpResponseMessage response, TimeProvider time)
    {
        AskToWait(Header(response, "retry-after-ms"), secondsEach: 0.001);
        AskToWait(Header(response, "retry-after"), secondsEach: 1);
        if (response.Headers.RetryAfter?.Date is { } date)
        {
            AskToWait((date - time.GetUtcNow()).TotalSeconds);
        }
    }

    public ProviderException ToException(WireRequest request, Exception? cause = null)
    {
        bool inStream = request.Status < 300;
        ProviderErrorKind kind = Classify(inStream ? _status : request.Status);
        string lead = inStream ? "reported an error" : $"answered {request.Status}";
        string message = Message is null ? "." : ": " + Message;
        string upstream = _upstream is null ? "" : $" ({_upstream})";
        string hint = Hint(kind, request);
        return request.Failure(kind, lead + message + upstream + hint, cause, report: this);
    }

    private static string Hint(ProviderErrorKind kind, WireRequest request)
    {
        Host host = request.Host;
        if (kind == ProviderErrorKind.Authentication)
        {
            return $" (Check {host.KeyVariable}, or ApiKey in its ProviderOptions.)";
        }

        bool userGaveAddress = host.BaseUrl is null || request.Endpoint is { IsElsewhere: true };
        if (request.Status is 404 or 405 && userGaveAddress)
        {
            return $" (Check the model's name, and that {host.BaseUrlVariable} or BaseUrl is the root of the API, " +
                "which often ends in /v1.)";
        }

        return "";
    }

    private void Read(JsonElement root)
    {
        try
        {
            JsonElement error = root.Get("error"u8).Or(root.Get("response"u8).Get("error"u8));
            JsonElement fields = error.IsObject() ? error : root;
            Message = error.Text() ?? fields.Get("message"u8).Or(fields.Get("detail"u8)).TextOrJson();
            _type = fields.Text("type"u8) ?? fields.Text("status"u8);
            _status = (int)fields.Count("status_code"u8, otherwise: fields.Count("code"u8));
            _upstream = fields.Get("metadata"u8).Text("raw"u8);
            Code = fields.Text("code"u8) ?? _type ?? fields.Get("code"u8).TextOrJson();
            foreach (JsonElement detail in fields.Items("details"u8))
            {
                ReadDetail(detail);
            }
        }
        catch (InvalidOperationException)
        {
            // A name that is not valid text. The caller falls back on the body itself.
            Message = null;
        }
    }

    /// <summary>Reads one of the details that Google adds to an error.</summary>
    private void ReadDetail(JsonElement detail)
    {
        AskToWait(detail.Text("retryDelay"u8)?.TrimEnd('s'), secondsEach: 1);
        if (detail.Get("reason"u8).Is("API_KEY_INVALID"u8))
        {
            _isBadKey = true;
        }

        if (detail.Get("violations"u8).Raw().IndexOf("PerDay"u8) >= 0)
        {
            _isDailyQuota = true;
        }
    }

    private ProviderErrorKind Classify(int status)
    {
        ProviderErrorKind kind = FailureKinds.Of(status, $"{Code} {_type}");
        if (kind == ProviderErrorKind.QuotaExceeded || _isDailyQuota || Array.Exists(SpentBudgetPhrases, Says))
        {
            return ProviderErrorKind.QuotaExceeded;
        }

        if (_isBadKey || (status == 400 && Says("Incorrect API key")))
        {
            return ProviderErrorKind.Authentication;
        }

        return kind;
    }

    private bool Says(string words) => Message?.Contains(words, StringComparison.Ordinal) ?? false;

    private void AskToWait(string? number, double secondsEach)
    {
        if (!double.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double count))
        {
            return;
        }

        if (!double.IsNaN(count))
        {
            AskToWait(count * secondsEach);
        }
    }

    private void AskToWait(double seconds)
    {
        double longestSoFar = RetryAfter?.TotalSeconds ?? 0;
        RetryAfter = TimeSpan.FromSeconds(Math.Clamp(seconds, longestSoFar, int.MaxValue));
    }
}
