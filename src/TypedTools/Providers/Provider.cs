namespace TypedTools.Providers;

/// <summary>One prefix in a registry.</summary>
internal sealed class Provider(string prefix, Host host, WireFormat? fixedWire = null, ProviderOptions? options = null)
{
    public const string OpenAIChat = "openai-chat";
    public const string OpenAIResponses = "openai-responses";

    private Endpoint? _lastEndpoint;

    public string Prefix { get; } = prefix;

    public Host Host { get; } = host;

    public Func<string, IChatModel>? Factory { get; init; }

    public IReadOnlyDictionary<string, string>? Headers { get; } = options?.Headers;

    public static Provider[] BuiltIn() =>
    [
        .. Array.ConvertAll(Hosts.All, known => new Provider(known.Name, known)),
        new Provider(OpenAIChat, Hosts.OpenAI, WireFormat.ChatCompletions),
        new Provider(OpenAIResponses, Hosts.OpenAI, WireFormat.Responses),
    ];

    public bool HasPrefix(ReadOnlySpan<char> other) => other.Equals(Prefix, StringComparison.OrdinalIgnoreCase);

    public bool IsAliasOf(string other) => Factory is null && !HasPrefix(other) && Host.HasName(other);

    /// <summary>Lays options over those given earlier.</summary>
    public Provider With(ProviderOptions added)
    {
        var merged = new ProviderOptions
        {
            ApiKey = added.ApiKey ?? options?.ApiKey,
            BaseUrl = added.BaseUrl ?? options?.BaseUrl,
            Wire = added.Wire ?? options?.Wire,
            Headers = added.Headers is null ? Headers : new Dictionary<string, string>(added.Headers),
        };
        return new Provider(Prefix, Host, fixedWire, merged);
    }

    /// <summary>
    /// Reads the variables anew, so that a rotated key is picked up, and parses them only when they change.
    /// </summary>
    public Endpoint Resolve(Func<string, string?> variables)
    {
        string? key = options?.ApiKey?.Trim()
            ?? Read(variables, Host.KeyVariable)
            ?? Read(variables, Host.OtherKeyVariable);
        string? baseUrl = options?.BaseUrl?.OriginalString
            ?? Read(variables, Host.BaseUrlVariable)
            ?? Host.BaseUrl;
        if (_lastEndpoint is { } last && last.IsFor(baseUrl, key))
        {
            return last;
        }

        var endpoint = new Endpoint(Host, baseUrl, key);
        _lastEndpoint = endpoint;
        return endpoint;
    }

    public WireFormat ChooseWire(Endpoint endpoint, ModelRequest request)
    {
        if ((fixedWire ?? options?.Wire) is { } chosen)
        {
            return chosen;
        }

        if (Host == Hosts.OpenAI)
        {
            bool needsChat = endpoint.IsElsewhere || MediaRules.HasAudio(request.Messages);
            return needsChat ? WireFormat.ChatCompletions : WireFormat.Responses;
        }

        bool hasHostedTools = request.Settings is { WebSearch: true } or { CodeExecution: true };
        return hasHostedTools && Host.Has(HostTraits.ToolsOnResponses) ? WireFormat.Responses : Host.Wire;
    }

    private static string? Read(Func<string, string?> variables, string? name)
    {
        if (name is null)
        {
            return null;
        }

        string? value = variables(name)?.Trim();
        return value is "" ? null : value;
    }
}
