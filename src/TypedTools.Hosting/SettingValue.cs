using System.Globalization;
using Microsoft.Extensions.Configuration;

namespace TypedTools.Hosting;

/// <summary>
/// Reads one setting. A fault is a <see cref="FormatException"/> whose message follows the setting's path.
/// It never quotes the value, which may be a key in the wrong place.
/// </summary>
internal static class SettingValue
{
    public static string? Text(IConfigurationSection setting)
    {
        if (setting.GetChildren().Any())
        {
            throw new FormatException("must be one value, not a section.");
        }

        return setting.Value?.Trim();
    }

    public static List<IConfigurationSection> Children(IConfigurationSection section)
    {
        if (HasValue(section))
        {
            throw new FormatException("must be a section, not one value.");
        }

        return [.. section.GetChildren().Where(IsSet)];
    }

    /// <summary>
    /// Reads an array, or one text with commas. That suits an environment variable, and so wins over a file's array.
    /// </summary>
    public static string[] List(IConfigurationSection setting)
    {
        if (HasValue(setting))
        {
            return setting.Value!.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        }

        return [.. Children(setting).Select(Text).OfType<string>()];
    }

    public static Dictionary<string, string> Map(IConfigurationSection section) =>
        Children(section).ToDictionary(entry => entry.Key, entry => Text(entry) ?? "");

    public static Uri Url(IConfigurationSection setting)
    {
        if (!Uri.TryCreate(setting.Value, UriKind.Absolute, out Uri? url) || url.Scheme is not ("http" or "https"))
        {
            throw new FormatException("must be an absolute http or https URL.");
        }

        return url;
    }

    public static WireFormat Wire(IConfigurationSection setting)
    {
        string[] names = Enum.GetNames<WireFormat>();
        if (!names.Contains(setting.Value, StringComparer.OrdinalIgnoreCase))
        {
            string choices = string.Join(", ", names);
            throw new FormatException($"must be one of {choices}.");
        }

        return Enum.Parse<WireFormat>(setting.Value!, ignoreCase: true);
    }

    public static int Number(IConfigurationSection setting)
    {
        if (!int.TryParse(setting.Value, CultureInfo.InvariantCulture, out int number))
        {
            throw new FormatException("must be a whole number.");
        }

        return number;
    }

    public static TimeSpan Time(IConfigurationSection setting)
    {
        // TimeSpan reads a bare "30" as thirty days.
        bool hasSeconds = setting.Value.AsSpan().Count(':') == 2;
        if (!hasSeconds || !TimeSpan.TryParse(setting.Value, CultureInfo.InvariantCulture, out TimeSpan time))
        {
            throw new FormatException("must be a time such as 00:00:30.");
        }

        return time;
    }

    // A blank value is a placeholder in a settings file.
    private static bool HasValue(IConfigurationSection setting) => !string.IsNullOrWhiteSpace(setting.Value);

    private static bool IsSet(IConfigurationSection setting) => HasValue(setting) || setting.GetChildren().Any();
}
