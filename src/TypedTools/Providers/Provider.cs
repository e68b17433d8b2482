namespace TypedTools.Providers;

/// <summary>One prefix in a registry.</summary>
internal sealed class Provider(string prefix, Host host, WireFormat? fixedWire = null, ProviderOptions? options = null)
{
    public const string OpenAIChat = "openai-chat";
    public const string OpenAIResponses = "openai-responses";

    private Endpoint? _last;

    public string Prefix { get; } = prefix;

    public Host Host { get; } = host;

    public Func<string, IChatModel>? Factory { get; init; }

    public IReadOnlyDictionary<string, string>? Headers { get; } = options?.Headers;

    public static Provider[] BuiltIn() =>
    [
        .. Array.ConvertAll(Hosts.All, known => new Provider(known.Name, known)),
        new(OpenAIChat, Hosts.OpenAI, WireFormat.ChatCompletions),
        new(OpenAIResponses, Hosts.OpenAI, WireFormat.Responses),
    ];

    public bool HasPrefix(ReadOnlySpan<char> other) => other.Equals(Prefix, StringComparison.OrdinalIgnoreCase);

    public bool IsAliasOf(string other) => Factory is null && !HasPrefix(other) && Host.Name.Equals(other, StringComparison.OrdinalIgnoreCase);

    /// <summary>Lays options over those given earlier.</summary>
    public Provider With(ProviderOptions added) => new(Prefix, Host, fixedWire, new()
    {
        ApiKey = added.ApiKey ?? options?.ApiKey,
        BaseUrl = added.BaseUrl ?? options?.BaseUrl,
        Wire = added.Wire ?? options?.Wire,
        Headers = added.Headers is null ? Headers : new Dictionary<string, string>(added.Headers),
    });

    /// <summary>Reads the variables anew, so that a rotated key is picked up, and parses them only when they change.</summary>
    public Endpoint Resolve(Func<string, string?> variables)
    {
        string? key = options?.ApiKey?.Trim() ?? Read(variables, Host.KeyVariable) ?? Read(variables, Host.OtherKeyVariable);
        string? baseUrl = options?.BaseUrl?.OriginalString ?? Read(variables, Host.BaseUrlVariable) ?? Host.BaseUrl;
        return _last is { } last && last.IsFor(baseUrl, key) ? last : _last = new Endpoint(Host, baseUrl, key);
    }

    public WireFormat ChooseWire(Endpoint endpoint, ModelRequest request)
    {
        if ((fixedWire ?? options?.Wire) is { } chosen)
        {
            return chosen;
        }

        if (Host == Hosts.OpenAI)
        {
            return endpoint.IsElsewhere || MediaRules.Any(request.Messages, static media => media.Kind == MediaKind.Audio) ? WireFormat.ChatCompletions : WireFormat.Responses;
        }

        return Host.Has(HostTraits.ToolsOnResponses) && request.Settings is { WebSearch: true } or { CodeExecution: true } ? WireFormat.Responses : Host.Wire;
    }

    private static string? Read(Func<string, string?> variables, string? name) => name is not null && variables(name)?.Trim() is { Length: > 0 } value ? value : null;
}
