using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;
using static TypedTools.Hosting.SettingValue;

namespace TypedTools.Hosting;

/// <summary>
/// Reads the options by hand.
/// That needs no reflection, and a misspelt key is an error where the usual binder would skip it.
/// </summary>
internal sealed class OptionsBinder(IConfiguration? configuration = null) : IConfigureOptions<TypedToolsOptions>
{
    public void Configure(TypedToolsOptions options)
    {
        if (configuration is null)
        {
            return;
        }

        var reader = new SectionReader(options.BindingProblems);
        reader.Read(
            configuration.GetSection(TypedToolsOptions.SectionName),
            ("DefaultModel", setting => options.DefaultModel = Text(setting)),
            ("Models", setting => AddModels(setting, options)),
            ("Providers", setting => AddProviders(reader, setting, options)),
            ("Transport", setting => options.Transport = ReadTransport(reader, setting, options.Transport)));
    }

    private static void AddModels(IConfigurationSection setting, TypedToolsOptions options)
    {
        foreach (string model in List(setting))
        {
            options.Models.Add(model);
        }
    }

    private static void AddProviders(SectionReader reader, IConfigurationSection section, TypedToolsOptions options)
    {
        foreach (IConfigurationSection provider in Children(section))
        {
            options.Providers[provider.Key] = ReadProvider(reader, provider);
        }
    }

    private static ProviderOptions ReadProvider(SectionReader reader, IConfigurationSection section)
    {
        string? key = null;
        Uri? url = null;
        WireFormat? wire = null;
        Dictionary<string, string>? headers = null;
        reader.Read(
            section,
            ("ApiKey", setting => key = Text(setting)),
            ("BaseUrl", setting => url = Url(setting)),
            ("Wire", setting => wire = Wire(setting)),
            ("Headers", setting => headers = Map(setting)));
        return new ProviderOptions { ApiKey = key, BaseUrl = url, Wire = wire, Headers = headers };
    }

    private static TransportOptions ReadTransport(
        SectionReader reader,
        IConfigurationSection section,
        TransportOptions transport)
    {
        reader.Read(
            section,
            ("MaxRetries", setting => transport = transport with { MaxRetries = Number(setting) }),
            ("RetryDelay", setting => transport = transport with { RetryDelay = Time(setting) }),
            ("MaxRetryDelay", setting => transport = transport with { MaxRetryDelay = Time(setting) }),
            ("StallTimeout", setting => transport = transport with { StallTimeout = Time(setting) }),
            ("ReplyTimeout", setting => transport = transport with { ReplyTimeout = Time(setting) }),
            ("MaxReplyBytes", setting => transport = transport with { MaxReplyBytes = Number(setting) }),
            ("MaxEventBytes", setting => transport = transport with { MaxEventBytes = Number(setting) }));
        return transport;
    }
}
