using Microsoft.Extensions.Configuration;

namespace TypedTools.Hosting;

/// <summary>Walks a section and notes each fault with its path. It never quotes a value, which may be a key in the wrong place.</summary>
internal sealed class SectionReader(List<string> problems)
{
    public static string? Text(IConfigurationSection setting) =>
        setting.GetChildren().Any() ? throw new FormatException("must be one value, not a section.") : setting.Value?.Trim();

    public static List<IConfigurationSection> Children(IConfigurationSection section) =>
        string.IsNullOrWhiteSpace(section.Value) ? [.. section.GetChildren().Where(IsSet)] : throw new FormatException("must be a section, not one value.");

    /// <summary>Reads an array, or one text with commas, which suits an environment variable and so wins over an array in a file.</summary>
    public static string[] List(IConfigurationSection setting) => string.IsNullOrWhiteSpace(setting.Value)
        ? [.. Children(setting).Select(Text).OfType<string>()]
        : setting.Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public void Read(IConfigurationSection section, params (string Name, Action<IConfigurationSection> Bind)[] settings) => Try(section, _ =>
    {
        foreach (IConfigurationSection setting in Children(section))
        {
            Try(setting, Array.Find(settings, known => known.Name.Equals(setting.Key, StringComparison.OrdinalIgnoreCase)).Bind
                ?? (_ => throw new FormatException($"is not a setting. The settings there are {string.Join(", ", settings.Select(known => known.Name))}.")));
        }
    });

    // A blank value is a placeholder in a settings file.
    private static bool IsSet(IConfigurationSection setting) => !string.IsNullOrWhiteSpace(setting.Value) || setting.GetChildren().Any();

    private void Try(IConfigurationSection setting, Action<IConfigurationSection> bind)
    {
        try
        {
            bind(setting);
        }
        catch (FormatException fault)
        {
            problems.Add($"{setting.Path} {fault.Message}");
        }
        catch (ArgumentOutOfRangeException fault)
        {
            problems.Add($"{setting.Path} is out of range: {fault.Message.ReplaceLineEndings(" ")}");
        }
    }
}
