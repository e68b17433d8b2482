using System.Globalization;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;

namespace TypedTools.Hosting;

/// <summary>Reads the options by hand. That needs no reflection, and a misspelt key is an error where the usual binder would skip it.</summary>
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
            ("DefaultModel", setting => options.DefaultModel = SectionReader.Text(setting)),
            ("Models", setting => Array.ForEach(SectionReader.List(setting), options.Models.Add)),
            ("Providers", setting => SectionReader.Children(setting).ForEach(provider => options.Providers[provider.Key] = ReadProvider(reader, provider))),
            ("Transport", setting => options.Transport = ReadTransport(reader, setting, options.Transport)));
    }

    private static ProviderOptions ReadProvider(SectionReader reader, IConfigurationSection section)
    {
        string? key = null;
        Uri? url = null;
        WireFormat? wire = null;
        Dictionary<string, string>? headers = null;
        reader.Read(
            section,
            ("ApiKey", setting => key = SectionReader.Text(setting)),
            ("BaseUrl", setting => url = Url(setting)),
            ("Wire", setting => wire = Wire(setting)),
            ("Headers", setting => headers = SectionReader.Children(setting).ToDictionary(header => header.Key, header => SectionReader.Text(header) ?? "")));
        return new ProviderOptions { ApiKey = key, BaseUrl = url, Wire = wire, Headers = headers };
    }

    private static TransportOptions ReadTransport(SectionReader reader, IConfigurationSection section, TransportOptions transport)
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

    private static Uri Url(IConfigurationSection setting) =>
        Uri.TryCreate(setting.Value, UriKind.Absolute, out Uri? url) && url.Scheme is "http" or "https" ? url : throw new FormatException("must be an absolute http or https URL.");

    private static WireFormat Wire(IConfigurationSection setting) =>
        Enum.GetNames<WireFormat>().Contains(setting.Value, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<WireFormat>(setting.Value!, ignoreCase: true)
            : throw new FormatException($"must be one of {string.Join(", ", Enum.GetNames<WireFormat>())}.");

    private static int Number(IConfigurationSection setting) =>
        int.TryParse(setting.Value, CultureInfo.InvariantCulture, out int number) ? number : throw new FormatException("must be a whole number.");

    // TimeSpan reads a bare "30" as thirty days.
    private static TimeSpan Time(IConfigurationSection setting) =>
        setting.Value?.Count(character => character == ':') == 2 && TimeSpan.TryParse(setting.Value, CultureInfo.InvariantCulture, out TimeSpan time)
            ? time
            : throw new FormatException("must be a time such as 00:00:30.");
}
