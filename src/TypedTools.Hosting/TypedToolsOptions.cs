namespace TypedTools.Hosting;

/// <summary>The application's providers, models and middleware. They are read once, at the start.</summary>
public sealed class TypedToolsOptions
{
    /// <summary>The section of the configuration that is bound.</summary>
    public const string SectionName = "TypedTools";

    /// <summary>The name of the <see cref="IHttpClientFactory"/> client that reaches providers.</summary>
    public const string HttpClientName = "TypedTools";

    /// <summary>
    /// The model of a step that names none.
    /// Null takes the first of <see cref="Models"/>, or else the registry's own default.
    /// </summary>
    public string? DefaultModel { get; set; }

    /// <summary>The models that a user may choose in place of the default.</summary>
    public IList<string> Models { get; } = [];

    /// <summary>Known providers and new compatible hosts, by prefix.</summary>
    public IDictionary<string, ProviderOptions> Providers { get; } =
        new Dictionary<string, ProviderOptions>(StringComparer.OrdinalIgnoreCase);

    /// <summary>Your own models, by prefix, as for <see cref="ProviderRegistry.WithModels"/>.</summary>
    public IDictionary<string, Func<string, IChatModel>> ModelFactories { get; } =
        new Dictionary<string, Func<string, IChatModel>>(StringComparer.OrdinalIgnoreCase);

    /// <summary>Retries, time-outs and size bounds.</summary>
    public TransportOptions Transport
    {
        get;
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            field = value;
        }
    } = new();

    /// <summary>Wraps each request to a model, outermost first.</summary>
    public IList<ModelMiddleware> ModelMiddleware { get; } = [];

    /// <summary>Wraps each execution of a tool, outermost first, inside the call's service scope.</summary>
    public IList<ToolMiddleware> ToolMiddleware { get; } = [];

    /// <summary>
    /// What could not be bound. It is reported with the other faults, so that one start shows them all.
    /// </summary>
    internal List<string> BindingProblems { get; } = [];

    /// <summary>The default model, if one was named, and then the others.</summary>
    internal string[] NamedModels
    {
        get
        {
            IEnumerable<string> named = DefaultModel is null ? Models : Models.Prepend(DefaultModel);
            return [.. named.Distinct()];
        }
    }
}
