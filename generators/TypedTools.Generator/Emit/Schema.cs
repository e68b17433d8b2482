using System.Collections.Concurrent;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Emit;

/// <summary>A JSON object that is being built. Its keys keep their order, and its values are compact JSON.</summary>
internal sealed class Schema
{
    private static readonly ConcurrentDictionary<string, Schema> BuiltIn = new();

    private readonly List<KeyValuePair<string, string>> _entries = [];

    public bool IsEmpty => _entries.Count == 0;

    public string? this[string key]
    {
        get
        {
            int index = IndexOf(key);
            return index >= 0 ? _entries[index].Value : null;
        }

        set
        {
            int index = IndexOf(key);
            if (index >= 0)
            {
                _entries.RemoveAt(index);
            }

            if (value is not null)
            {
                int position = index >= 0 ? index : _entries.Count;
                _entries.Insert(position, new KeyValuePair<string, string>(key, value));
            }
        }
    }

    public static Schema OfType(string type) => new() { ["type"] = $"\"{type}\"" };

    public static Schema ArrayOf(Schema item) => new() { ["type"] = "\"array\"", ["items"] = item.ToString() };

    public static Schema Parse(string json)
    {
        var schema = new Schema();
        schema._entries.AddRange(JsonText.Split(json)!);
        return schema;
    }

    /// <summary>Parses one of the few schemas that nearly every tool uses.</summary>
    public static Schema ParseBuiltIn(string json) => BuiltIn.GetOrAdd(json, Parse).Copy();

    public Schema Copy()
    {
        var copy = new Schema();
        copy._entries.AddRange(_entries);
        return copy;
    }

    public Schema Describe(string description)
    {
        if (description.Length > 0)
        {
            this["description"] = JsonText.Quote(description);
        }

        return this;
    }

    public Schema OrNull()
    {
        bool acceptsAnything = _entries.TrueForAll(entry => entry.Key == "description");
        if (acceptsAnything || this["type"]?.Contains("\"null\"") == true)
        {
            return this;
        }

        // A second type would not get null past these.
        bool restrictsOtherwise = _entries.Exists(entry => entry.Key is "const" or "anyOf" or "oneOf" or "allOf");
        if (this["type"] is not { } type || restrictsOtherwise)
        {
            return AnyOfThisOrNull();
        }

        string types = type[0] == '[' ? type : $"[{type}]";
        this["type"] = Append(types, "\"null\"");
        if (this["enum"] is { } values)
        {
            this["enum"] = Append(values, "null");
        }

        return this;
    }

    public override string ToString()
    {
        IEnumerable<string> members = _entries.Select(entry => $"\"{entry.Key}\":{entry.Value}");
        return "{" + string.Join(",", members) + "}";
    }

    private static string Append(string array, string item)
    {
        string unclosed = array.Substring(0, array.Length - 1);
        return array == "[]" ? $"[{item}]" : $"{unclosed},{item}]";
    }

    private Schema AnyOfThisOrNull()
    {
        string? description = this["description"];
        this["description"] = null;
        string options = _entries.Count == 1 && this["anyOf"] is { } list ? list : $"[{this}]";
        return new Schema
        {
            ["anyOf"] = Append(options, """{"type":"null"}"""),
            ["description"] = description,
        };
    }

    private int IndexOf(string key)
    {
        int index = _entries.Count - 1;
        while (index >= 0 && _entries[index].Key != key)
        {
            index--;
        }

        return index;
    }
}
