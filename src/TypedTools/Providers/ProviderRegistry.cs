using TypedTools.Providers;

namespace TypedTools;

/// <summary>
/// Turns a name such as <c>anthropic/claude-sonnet-4-5</c> into a model.
/// It is immutable and safe to share; the <c>With</c> methods return copies.
/// </summary>
public sealed class ProviderRegistry
{
    private readonly Func<HttpClient> _httpClient;
    private Provider[] _providers = Provider.BuiltIn();

    /// <summary>Makes a registry on a shared client that follows no redirects.</summary>
    public ProviderRegistry()
        : this(static () => SharedClient.Instance)
    {
    }

    /// <summary>Makes a registry that sends through your client, and does not dispose of it.</summary>
    public ProviderRegistry(HttpClient httpClient)
        : this(() => httpClient)
    {
        ArgumentNullException.ThrowIfNull(httpClient);
    }

    /// <summary>
    /// Makes a registry that asks for a client for each request, as from an <c>IHttpClientFactory</c>, and does not
    /// dispose of it.
    /// </summary>
    public ProviderRegistry(Func<HttpClient> httpClientFactory)
    {
        ArgumentNullException.ThrowIfNull(httpClientFactory);
        _httpClient = httpClientFactory;
    }

    /// <summary>The model of a step that names none.</summary>
    public string DefaultModel
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = "openai/gpt-4o-mini";

    /// <summary>Retries, time-outs and size bounds.</summary>
    public TransportOptions Transport
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = new TransportOptions();

    /// <summary>
    /// Looks up variables such as <c>OPENAI_API_KEY</c>, at each request. The default reads the environment.
    /// </summary>
    public Func<string, string?> Variables
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = Environment.GetEnvironmentVariable;

    /// <summary>Returns a registry with a known provider configured, or with a new compatible host.</summary>
    /// <exception cref="ArgumentException">
    /// The prefix is blank or holds a slash, or the wire is not a known one.
    /// </exception>
    public ProviderRegistry WithProvider(string prefix, ProviderOptions options)
    {
        CheckPrefix(prefix);
        ArgumentNullException.ThrowIfNull(options);
        if (options.Wire is < WireFormat.ChatCompletions or > WireFormat.Ollama)
        {
            throw new ArgumentException($"{(int)options.Wire} is not a wire format.", nameof(options));
        }

        // Options for "openai" also serve the two prefixes that name its wires.
        Provider[] providers = Array.ConvertAll(
            _providers,
            known => known.IsAliasOf(prefix) ? known.With(options) : known);
        Provider provider = Find(prefix) ?? new Provider(prefix, Hosts.Compatible(prefix));
        return With(providers, provider.With(options));
    }

    /// <summary>Returns a registry in which your own models answer under a prefix.</summary>
    /// <param name="prefix">The part of a name before the first slash. It replaces a provider of the same name.</param>
    /// <param name="factory">Gets the rest of the name. It is called in every run, so it should be cheap.</param>
    /// <exception cref="ArgumentException">The prefix is blank or holds a slash.</exception>
    public ProviderRegistry WithModels(string prefix, Func<string, IChatModel> factory)
    {
        CheckPrefix(prefix);
        ArgumentNullException.ThrowIfNull(factory);
        return With(_providers, new Provider(prefix, Hosts.Named(prefix)) { Factory = factory });
    }

    /// <summary>Gets a model by its <c>provider/model</c> name. Its key is read when it is asked for a reply.</summary>
    /// <exception cref="ProviderException">The name is malformed or its prefix is unknown.</exception>
    public IChatModel GetModel(string name)
    {
        Provider provider = Parse(name, out string model);
        if (provider.Factory is null)
        {
            return new HttpChatModel(this, provider, name, model);
        }

        return provider.Factory(model) ?? throw Failures.Configuration(
            provider.Prefix,
            $"The factory for '{provider.Prefix}' gave no model for '{model}'.");
    }

    /// <summary>
    /// Checks, without the network, that a name has a known prefix, an address and any key that it needs.
    /// </summary>
    /// <exception cref="ProviderException">It does not. The message says what to set.</exception>
    public void Validate(string name)
    {
        Provider provider = Parse(name, out _);
        if (provider.Factory is null)
        {
            provider.Resolve(Variables);
        }
    }

    internal HttpClient GetHttpClient() => _httpClient();

    private static void CheckPrefix(string prefix)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(prefix);
        if (prefix.Contains('/', StringComparison.Ordinal))
        {
            throw new ArgumentException(
                $"The prefix '{prefix}' cannot hold a slash, because a model's name splits at the first one.",
                nameof(prefix));
        }
    }

    private ProviderRegistry With(Provider[] providers, Provider added)
    {
        var copy = (ProviderRegistry)MemberwiseClone();
        copy._providers = [.. Array.FindAll(providers, known => !known.HasPrefix(added.Prefix)), added];
        return copy;
    }

    private Provider? Find(ReadOnlySpan<char> prefix)
    {
        foreach (Provider provider in _providers)
        {
            if (provider.HasPrefix(prefix))
            {
                return provider;
            }
        }

        return null;
    }

    private Provider Parse(string name, out string model)
    {
        ArgumentNullException.ThrowIfNull(name);
        int slash = name.IndexOf('/', StringComparison.Ordinal);
        model = name[(slash + 1)..];
        if (slash <= 0 || string.IsNullOrWhiteSpace(model))
        {
            throw BadName($"The model name '{name}' must have the form provider/model.");
        }

        ReadOnlySpan<char> prefix = name.AsSpan(0, slash);
        return Find(prefix) ?? throw BadName($"'{prefix}' in the model name '{name}' is not a known provider.");
    }

    private ProviderException BadName(string problem)
    {
        string prefixes = string.Join(", ", Array.ConvertAll(_providers, known => known.Prefix));
        return Failures.Configuration(provider: null, $"{problem} The known prefixes are {prefixes}.");
    }

    private static class SharedClient
    {
        public static HttpClient Instance { get; } = Create();

        private static HttpClient Create()
        {
            var handler = new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                UseCookies = false,

                // Recycled connections follow changes in DNS.
                PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            };

            // The transport keeps its own time.
            return new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
        }
    }
}
