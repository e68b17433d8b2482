using System.Text.Json;

namespace TypedTools.Testing;

/// <summary>Finds the credentials that a request carries, and removes them wherever they appear, since errors often quote them.</summary>
internal sealed class Scrubber
{
    private const string Mask = "REDACTED";

    // A shorter value is a placeholder, and removing it would damage ordinary words.
    private const int ShortestSecret = 8;

    private static readonly string[] SecretNames = ["auth", "key", "token", "secret", "password", "cookie", "credential", "sig"];

    private readonly List<string> _secrets = [];
    private readonly Func<string, string>? _redact;

    public Scrubber(HttpRequestMessage request, Func<string, string>? redact)
    {
        _redact = redact;
        foreach (string value in request.Headers.NonValidated.Where(header => IsSecret(header.Key)).SelectMany(header => header.Value))
        {
            // The last word of "Bearer ...".
            Add(value.Split(' ')[^1]);
        }

        Uri uri = request.RequestUri ?? throw new ArgumentException("The request has no URL.", nameof(request));
        Add(Uri.UnescapeDataString(uri.UserInfo.Split(':')[^1]));
        string[] query = [.. uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries).Select(MaskParameter)];
        Url = Clean(uri.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped) + (query.Length > 0 ? "?" : "") + string.Join('&', query));
    }

    public string Url { get; }

    public string Clean(string text)
    {
        text = _secrets.Aggregate(text, (cleaned, secret) => cleaned.Replace(secret, Mask, StringComparison.Ordinal));
        return _redact is null ? text : _redact(text);
    }

    private static bool IsSecret(string name) => SecretNames.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));

    private string MaskParameter(string parameter)
    {
        if (parameter.Split('=', 2) is not [string name, string value] || !IsSecret(name))
        {
            return parameter;
        }

        Add(Uri.UnescapeDataString(value));
        return $"{name}={Mask}";
    }

    private void Add(string secret)
    {
        if (secret.Length >= ShortestSecret)
        {
            _secrets.AddRange(secret, Uri.EscapeDataString(secret), JsonEncodedText.Encode(secret).Value, secret.Replace("/", "\\/", StringComparison.Ordinal));
        }
    }
}
