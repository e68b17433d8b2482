using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Http;
using Microsoft.Extensions.Options;
using TypedTools;
using TypedTools.Hosting;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds TypedTools to a service container.</summary>
public static class TypedToolsServiceCollectionExtensions
{
    /// <summary>
    /// Registers <see cref="RunOptions"/>, <see cref="ProviderRegistry"/> and <see cref="ModelCatalog"/>
    /// as singletons, from the <c>TypedTools</c> section of the configuration.
    /// </summary>
    /// <param name="services">The container.</param>
    /// <param name="configure">
    /// Changes the options after they are bound. The host validates the outcome when it starts.
    /// </param>
    public static IServiceCollection AddTypedTools(
        this IServiceCollection services,
        Action<TypedToolsOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(services);
        if (!services.Any(service => service.ServiceType == typeof(RegistryFactory)))
        {
            AddOnce(services);
        }

        if (configure is not null)
        {
            services.Configure(configure);
        }

        return services;
    }

    private static void AddOnce(IServiceCollection services)
    {
        // The transport keeps its own time.
        services.AddHttpClient(TypedToolsOptions.HttpClientName, client => client.Timeout = Timeout.InfiniteTimeSpan);

        // This comes last, so that it also reaches a handler that the application sets, as it does for a proxy.
        services.PostConfigure<HttpClientFactoryOptions>(
            TypedToolsOptions.HttpClientName,
            client => client.HttpMessageHandlerBuilderActions.Add(builder => Restrict(builder.PrimaryHandler)));

        services.AddOptions<TypedToolsOptions>().ValidateOnStart();
        services.AddSingleton<IConfigureOptions<TypedToolsOptions>, OptionsBinder>();
        services.AddSingleton<RegistryFactory>();
        services.AddSingleton<IValidateOptions<TypedToolsOptions>>(
            provider => provider.GetRequiredService<RegistryFactory>());
        services.AddSingleton<RunLog>();
        services.TryAddSingleton(CreateCatalog);
        services.TryAddSingleton(provider => provider.GetRequiredService<ModelCatalog>().Default);
        services.TryAddSingleton(CreateRunOptions);
    }

    // A redirect would carry a key in a custom header to another host.
    // A handler that is in use refuses every setter, so none is called needlessly.
    private static void Restrict(HttpMessageHandler? handler)
    {
        switch (handler)
        {
            case DelegatingHandler outer:
                Restrict(outer.InnerHandler);
                break;
            case SocketsHttpHandler sockets when sockets.AllowAutoRedirect || sockets.UseCookies:
                sockets.AllowAutoRedirect = false;
                sockets.UseCookies = false;
                break;
            case HttpClientHandler client when client.AllowAutoRedirect || client.UseCookies:
                client.AllowAutoRedirect = false;
                client.UseCookies = false;
                break;
        }
    }

    private static TypedToolsOptions OptionsIn(IServiceProvider provider) =>
        provider.GetRequiredService<IOptionsMonitor<TypedToolsOptions>>().CurrentValue;

    private static ModelCatalog CreateCatalog(IServiceProvider provider) =>
        new ModelCatalog(OptionsIn(provider), provider.GetRequiredService<RegistryFactory>());

    private static RunOptions CreateRunOptions(IServiceProvider provider)
    {
        TypedToolsOptions options = OptionsIn(provider);
        RunLog log = provider.GetRequiredService<RunLog>();
        return new RunOptions
        {
            Providers = provider.GetRequiredService<ProviderRegistry>(),
            Services = provider,
            OnEvent = log.OnEvent,
            ModelMiddleware = [.. options.ModelMiddleware, log.AskAsync],
            ToolMiddleware = [new ToolScope(log).InvokeAsync, .. options.ToolMiddleware],
            TimeProvider = provider.GetService<TimeProvider>() ?? TimeProvider.System,
        };
    }
}
