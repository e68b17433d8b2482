using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using TypedTools;
using TypedTools.Hosting;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds TypedTools to a service container.</summary>
public static class TypedToolsServiceCollectionExtensions
{
    /// <summary>Registers <see cref="RunOptions"/>, <see cref="ProviderRegistry"/> and <see cref="ModelCatalog"/> as singletons, from the <c>TypedTools</c> section of the configuration.</summary>
    /// <param name="services">The container.</param>
    /// <param name="configure">Changes the options after they are bound. The host validates the outcome when it starts.</param>
    public static IServiceCollection AddTypedTools(this IServiceCollection services, Action<TypedToolsOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(services);
        if (!services.Any(service => service.ServiceType == typeof(RegistryFactory)))
        {
            AddOnce(services);
        }

        return configure is null ? services : services.Configure(configure);
    }

    private static void AddOnce(IServiceCollection services)
    {
        // The transport keeps its own time, and a redirect would carry a key in a custom header to another host.
        services.AddHttpClient(TypedToolsOptions.HttpClientName, client => client.Timeout = Timeout.InfiniteTimeSpan).ConfigurePrimaryHttpMessageHandler((handler, _) =>
        {
            if (handler is SocketsHttpHandler sockets)
            {
                (sockets.AllowAutoRedirect, sockets.UseCookies) = (false, false);
            }
            else if (handler is HttpClientHandler client)
            {
                (client.AllowAutoRedirect, client.UseCookies) = (false, false);
            }
        });

        services.AddOptions<TypedToolsOptions>().ValidateOnStart();
        services.AddSingleton<IConfigureOptions<TypedToolsOptions>, OptionsBinder>();
        services.AddSingleton<RegistryFactory>();
        services.AddSingleton<IValidateOptions<TypedToolsOptions>>(provider => provider.GetRequiredService<RegistryFactory>());
        services.AddSingleton<RunLog>();
        services.TryAddSingleton(provider => new ModelCatalog(OptionsIn(provider), provider.GetRequiredService<RegistryFactory>()));
        services.TryAddSingleton(provider => provider.GetRequiredService<ModelCatalog>().Default);
        services.TryAddSingleton(CreateRunOptions);
    }

    private static TypedToolsOptions OptionsIn(IServiceProvider provider) => provider.GetRequiredService<IOptionsMonitor<TypedToolsOptions>>().CurrentValue;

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
