using System.Text.Json;

namespace TypedTools.Testing;

/// <summary>
/// Finds the credentials that a request carries, and removes them wherever they appear, since errors often quote them.
/// </summary>
internal sealed class Scrubber
{
    private const string Mask = "REDACTED";

    // A shorter value is a placeholder, and removing it would damage ordinary words.
    private const int ShortestSecret = 8;

    private static readonly string[] SecretNames =
        ["auth", "key", "token", "secret", "password", "cookie", "credential", "sig"];

    private readonly List<string> _secrets = [];
    private readonly Func<string, string>? _redact;

    public Scrubber(HttpRequestMessage request, Func<string, string>? redact)
    {
        _redact = redact;
        IEnumerable<string> credentials = request.Headers.NonValidated
            .Where(header => IsSecret(header.Key))
            .SelectMany(header => header.Value);
        foreach (string value in credentials)
        {
            // The last word of "Bearer ...".
            AddSecret(value.Split(' ')[^1]);
        }

        Uri uri = request.RequestUri ?? throw new ArgumentException("The request has no URL.", nameof(request));
        string password = uri.UserInfo.Split(':')[^1];
        AddSecret(Uri.UnescapeDataString(password));

        string address = uri.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);
        string query = TakeSecretsFromQuery(uri.Query);
        Url = Clean(address + query);
    }

    public string Url { get; }

    public string Clean(string text)
    {
        foreach (string secret in _secrets)
        {
            text = text.Replace(secret, Mask, StringComparison.Ordinal);
        }

        return _redact is null ? text : _redact(text);
    }

    private static bool IsSecret(string name) =>
        SecretNames.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>Notes the secrets in a query, and returns it with them masked.</summary>
    private string TakeSecretsFromQuery(string query)
    {
        string[] parameters = query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries);
        for (int i = 0; i < parameters.Length; i++)
        {
            if (parameters[i].Split('=', count: 2) is [string name, string value] && IsSecret(name))
            {
                AddSecret(Uri.UnescapeDataString(value));
                parameters[i] = $"{name}={Mask}";
            }
        }

        return parameters.Length == 0 ? "" : "?" + string.Join('&', parameters);
    }

    private void AddSecret(string secret)
    {
        if (secret.Length >= ShortestSecret)
        {
            _secrets.AddRange(
                secret,
                Uri.EscapeDataString(secret),
                JsonEncodedText.Encode(secret).Value,
                secret.Replace("/", "\\/", StringComparison.Ordinal));
        }
    }
}
