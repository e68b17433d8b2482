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
        get => IndexOf(key) is >= 0 and int index ? _entries[index].Value : null;
        set
        {
            int index = IndexOf(key);
            if (index >= 0)
            {
                _entries.RemoveAt(index);
            }

            if (value is not null)
            {
                _entries.Insert(index >= 0 ? index : _entries.Count, new(key, value));
            }
        }
    }

    public static Schema OfType(string type) => new() { ["type"] = $"\"{type}\"" };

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
        if (_entries.TrueForAll(entry => entry.Key == "description") || this["type"]?.Contains("\"null\"") == true)
        {
            return this;
        }

        if (this["type"] is not { } type || _entries.Exists(entry => entry.Key is "const" or "anyOf" or "oneOf" or "allOf"))
        {
            string? description = this["description"];
            this["description"] = null;
            string options = _entries.Count == 1 && this["anyOf"] is { } list ? list : $"[{this}]";
            return new() { ["anyOf"] = Append(options, """{"type":"null"}"""), ["description"] = description };
        }

        this["type"] = Append(type[0] == '[' ? type : $"[{type}]", "\"null\"");
        this["enum"] = this["enum"] is { } values ? Append(values, "null") : null;
        return this;
    }

    public override string ToString() => $"{{{string.Join(",", _entries.Select(entry => $"\"{entry.Key}\":{entry.Value}"))}}}";

    private static string Append(string array, string item) => array == "[]" ? $"[{item}]" : $"{array.Substring(0, array.Length - 1)},{item}]";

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
