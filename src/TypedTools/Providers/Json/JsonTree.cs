using System.Text;
using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>
/// JSON that can be edited. <c>JsonNode</c> would link the whole serializer into a Native AOT program.
/// </summary>
internal sealed class JsonTree
{
    private readonly string _scalar;

    private JsonTree(JsonValueKind kind, string scalar = "")
    {
        Kind = kind;
        _scalar = scalar;
    }

    public JsonValueKind Kind { get; }

    public bool IsObject => Kind == JsonValueKind.Object;

    public bool IsArray => Kind == JsonValueKind.Array;

    public string? Text => Kind == JsonValueKind.String ? _scalar : null;

    /// <summary>An object's names, in step with <see cref="Items"/>.</summary>
    public List<string> Keys => field ??= [];

    /// <summary>An array's items, or an object's values.</summary>
    public List<JsonTree> Items => field ??= [];

    /// <summary>A property. Null stands for an absent one, and setting it removes the property.</summary>
    public JsonTree? this[string key]
    {
        get
        {
            int at = Keys.IndexOf(key);
            return at < 0 ? null : Items[at];
        }

        set
        {
            int at = Keys.IndexOf(key);
            if (value is null)
            {
                if (at >= 0)
                {
                    RemoveAt(at);
                }
            }
            else if (at >= 0)
            {
                Items[at] = value;
            }
            else if (IsObject)
            {
                Keys.Add(key);
                Items.Add(value);
            }
        }
    }

    public static implicit operator JsonTree(string text) => new(JsonValueKind.String, text);

    public static JsonTree True() => new(JsonValueKind.True, "true");

    public static JsonTree False() => new(JsonValueKind.False, "false");

    public static JsonTree Null() => new(JsonValueKind.Null, "null");

    public static JsonTree Object() => new(JsonValueKind.Object);

    public static JsonTree Object(string key, JsonTree? value) => new(JsonValueKind.Object) { [key] = value };

    public static JsonTree Array(params ReadOnlySpan<JsonTree> items)
    {
        var array = new JsonTree(JsonValueKind.Array);
        array.Items.AddRange(items);
        return array;
    }

    public static JsonTree Parse(ReadOnlySpan<byte> json)
    {
        Utf8JsonReader reader = RawJson.Reader(json);
        reader.Read();
        return Read(ref reader);
    }

    /// <summary>Copies an element, unless it is absent or null.</summary>
    public static JsonTree? From(JsonElement json) => json.Exists() ? Parse(json.Raw()) : null;

    public static JsonTree Read(ref Utf8JsonReader reader) => reader.TokenType switch
    {
        JsonTokenType.StartObject => ReadObject(ref reader),
        JsonTokenType.StartArray => ReadArray(ref reader),
        JsonTokenType.String => RawJson.Unescape(reader.ValueSpan),
        JsonTokenType.True => True(),
        JsonTokenType.False => False(),
        JsonTokenType.Null => Null(),
        _ => new JsonTree(JsonValueKind.Number, Encoding.UTF8.GetString(reader.ValueSpan)),
    };

    /// <summary>Removes an object's property by its position.</summary>
    public void RemoveAt(int index)
    {
        Keys.RemoveAt(index);
        Items.RemoveAt(index);
    }

    /// <summary>Removes a property and returns it.</summary>
    public JsonTree? Take(string key)
    {
        JsonTree? value = this[key];
        this[key] = null;
        return value;
    }

    /// <summary>Whether this is the text, or an array that holds it.</summary>
    public bool Holds(string text) => Text == text || (IsArray && Items.Exists(item => item.Text == text));

    public JsonTree Clone() => Parse(ToUtf8());

    public byte[] ToUtf8() => RawJson.Build(WriteTo);

    public override string ToString() => Encoding.UTF8.GetString(ToUtf8());

    private static JsonTree ReadObject(ref Utf8JsonReader reader)
    {
        JsonTree tree = Object();
        while (reader.NextProperty(out ReadOnlySpan<byte> name))
        {
            tree.Keys.Add(RawJson.Unescape(name));
            tree.Items.Add(Read(ref reader));
        }

        return tree;
    }

    private static JsonTree ReadArray(ref Utf8JsonReader reader)
    {
        JsonTree tree = Array();
        while (reader.NextItem())
        {
            tree.Items.Add(Read(ref reader));
        }

        return tree;
    }

    private void WriteTo(Utf8JsonWriter writer)
    {
        switch (Kind)
        {
            case JsonValueKind.Object:
                writer.WriteStartObject();
                for (int i = 0; i < Keys.Count; i++)
                {
                    writer.WritePropertyName(Keys[i]);
                    Items[i].WriteTo(writer);
                }

                writer.WriteEndObject();
                break;
            case JsonValueKind.Array:
                writer.WriteStartArray();
                Items.ForEach(item => item.WriteTo(writer));
                writer.WriteEndArray();
                break;
            case JsonValueKind.String:
                writer.WriteStringValue(_scalar);
                break;
            default:
                writer.WriteRawValue(_scalar, skipInputValidation: true);
                break;
        }
    }
}
