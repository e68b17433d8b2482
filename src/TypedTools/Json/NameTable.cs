using System.Text;

namespace TypedTools;

/// <summary>
/// The names of an object's members or of an enum's values, found by any spelling that fits only one.
/// </summary>
internal sealed class NameTable
{
    private string[]? _folded;

    public string[] Names { get; private set; } = [];

    /// <summary>Each name as a JSON string, quotes included.</summary>
    public byte[][] Quoted { get; private set; } = [];

    public void Add(string name)
    {
        var output = new CompilerServices.JsonOutput(stackalloc byte[128]);
        output.WriteString(name);
        Quoted = [.. Quoted, output.ToArray()];
        Names = [.. Names, name];
    }

    /// <summary>The index of the name with which the JSON starts, spelled exactly, or -1.</summary>
    public int FindAtStart(ReadOnlySpan<byte> json)
    {
        byte[][] quoted = Quoted;
        for (int index = 0; index < quoted.Length; index++)
        {
            if (json.Length > 1 && json[1] == quoted[index][1] && json.StartsWith(quoted[index]))
            {
                return index;
            }
        }

        return -1;
    }

    /// <summary>The index of the one name that the text can mean, or -1.</summary>
    public int Find(ReadOnlySpan<byte> utf8)
    {
        string text = Encoding.UTF8.GetString(utf8);
        int index = Array.IndexOf(Names, text);
        if (index >= 0)
        {
            return index;
        }

        index = FindOnly(text, Names);
        if (index >= 0)
        {
            return index;
        }

        _folded ??= Array.ConvertAll(Names, Fold);
        return FindOnly(Fold(text), _folded);
    }

    /// <summary>Drops what only separates words.</summary>
    private static string Fold(string name)
    {
        name = name.Trim();
        var folded = new StringBuilder(name.Length);
        for (int i = 0; i < name.Length; i++)
        {
            if (!SeparatesWords(name, i))
            {
                folded.Append(name[i]);
            }
        }

        return folded.ToString();
    }

    // "A-" and "1-2" keep their hyphens, which carry meaning.
    private static bool SeparatesWords(string name, int index)
    {
        char mark = name[index];
        bool isInside = index > 0 && index < name.Length - 1;
        if (!isInside || mark is not ('_' or '-' or ' '))
        {
            return false;
        }

        char before = name[index - 1];
        char after = name[index + 1];
        if (char.IsLetter(after))
        {
            return char.IsLetterOrDigit(before);
        }

        return char.IsDigit(after) && char.IsLetter(before) && mark != '-';
    }

    private static int FindOnly(string text, string[] names)
    {
        int found = -1;
        for (int index = 0; index < names.Length; index++)
        {
            if (names[index].Equals(text, StringComparison.OrdinalIgnoreCase))
            {
                if (found >= 0)
                {
                    return -1;
                }

                found = index;
            }
        }

        return found;
    }
}
