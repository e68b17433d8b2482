namespace TypedTools.Hosting;

/// <summary>
/// The models that a user may choose from.
/// A name from outside goes through here, so it cannot pick any model that your keys pay for.
/// </summary>
public sealed class ModelCatalog
{
    private readonly Dictionary<string, ProviderRegistry> _registries;

    internal ModelCatalog(TypedToolsOptions options, RegistryFactory factory)
    {
        Models = Array.AsReadOnly(options.NamedModels);
        _registries = Models.ToDictionary(model => model, model => factory.Create(options, model));
        Default = Models.Count > 0 ? _registries[Models[0]] : factory.Create(options, defaultModel: null);
    }

    /// <summary>Their names, the default first. It is empty if the options name none.</summary>
    public IReadOnlyList<string> Models { get; }

    internal ProviderRegistry Default { get; }

    /// <summary>
    /// Gets the registry in which <c>Model()</c> means this model, for <see cref="RunOptions.Providers"/>.
    /// </summary>
    /// <returns>Null if the name is not in <see cref="Models"/>.</returns>
    public ProviderRegistry? Find(string model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return _registries.GetValueOrDefault(model);
    }
}
