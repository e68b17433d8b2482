using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;

namespace TypedTools.Hosting;

/// <summary>Turns options into a registry, and validates options by trying them.</summary>
internal sealed class RegistryFactory(IHttpClientFactory clients, IConfiguration? configuration = null)
    : IValidateOptions<TypedToolsOptions>
{
    public ProviderRegistry Create(TypedToolsOptions options, string? defaultModel)
    {
        var registry = new ProviderRegistry(() => clients.CreateClient(TypedToolsOptions.HttpClientName))
        {
            DefaultModel = defaultModel ?? new ProviderRegistry().DefaultModel,
            Transport = options.Transport,
            Variables = name => configuration?[name] ?? Environment.GetEnvironmentVariable(name),
        };
        foreach ((string prefix, ProviderOptions provider) in options.Providers)
        {
            registry = registry.WithProvider(prefix, provider);
        }

        foreach ((string prefix, Func<string, IChatModel> factory) in options.ModelFactories)
        {
            registry = registry.WithModels(prefix, factory);
        }

        return registry;
    }

    public ValidateOptionsResult Validate(string? name, TypedToolsOptions options)
    {
        List<string> problems = [.. options.BindingProblems];
        try
        {
            // Only models that were named: an application that never uses the built-in default needs no key for it.
            ProviderRegistry registry = Create(options, defaultModel: null);
            problems.AddRange(options.NamedModels.Select(model => FindProblem(registry, model)).OfType<string>());
        }
        catch (ArgumentException fault)
        {
            problems.Add($"A provider cannot be added. {fault.Message}");
        }

        return problems.Count == 0 ? ValidateOptionsResult.Success : ValidateOptionsResult.Fail(problems);
    }

    private static string? FindProblem(ProviderRegistry registry, string model)
    {
        try
        {
            registry.Validate(model);
            return null;
        }
        catch (ProviderException fault)
        {
            return $"The model '{model}' cannot be used. {fault.Message}";
        }
    }
}
