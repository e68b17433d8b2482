using Microsoft.Extensions.Configuration;

namespace TypedTools.Hosting;

/// <summary>Walks a section and notes each fault with its path.</summary>
internal sealed class SectionReader(List<string> problems)
{
    public void Read(IConfigurationSection section, params (string Name, Action<IConfigurationSection> Bind)[] known)
    {
        NoteFaults(section, BindChildren);

        void BindChildren(IConfigurationSection parent)
        {
            foreach (IConfigurationSection setting in SettingValue.Children(parent))
            {
                NoteFaults(setting, BindByName);
            }
        }

        void BindByName(IConfigurationSection setting)
        {
            foreach ((string name, Action<IConfigurationSection> bind) in known)
            {
                if (name.Equals(setting.Key, StringComparison.OrdinalIgnoreCase))
                {
                    bind(setting);
                    return;
                }
            }

            string names = string.Join(", ", known.Select(entry => entry.Name));
            throw new FormatException($"is not a setting. The settings there are {names}.");
        }
    }

    private void NoteFaults(IConfigurationSection setting, Action<IConfigurationSection> bind)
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
            string oneLine = fault.Message.ReplaceLineEndings(" ");
            problems.Add($"{setting.Path} is out of range: {oneLine}");
        }
    }
}
