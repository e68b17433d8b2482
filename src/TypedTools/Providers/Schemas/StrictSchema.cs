using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>
/// Rewrites a portable schema into the subset that a provider can hold a model to. A constraint outside the subset moves to
/// the description, and the binder still enforces it. A shape outside it, such as a dictionary, has no strict form.
/// </summary>
internal sealed class StrictSchema(JsonTree root, bool isOpenAI)
{
    private bool _fits = true;
    private bool _addsNulls;
    private int _optionals;
    private int _unions;

    public static SchemaForm? ForOpenAI(JsonTree root, bool isWrapped) => new StrictSchema(root, isOpenAI: true).Rewrite(isWrapped);

    public static SchemaForm? ForAnthropic(JsonTree root, bool isWrapped) => IsRecursive(root) ? null : new StrictSchema(root, isOpenAI: false).Rewrite(isWrapped);

    /// <summary>Strikes out definitions that refer to no other until none is left, or only a cycle.</summary>
    private static bool IsRecursive(JsonTree root)
    {
        List<string> open = root["$defs"]?.Keys.ConvertAll(static name => SchemaWalk.Definitions + name) ?? [];
        for (int before = -1; before != open.Count;)
        {
            before = open.Count;
            List<string> still = open;
            open = still.FindAll(reference => RefersTo(SchemaWalk.Resolve(root, reference)!, still));
        }

        return open.Count > 0 || RefersTo(root, ["#"]);
    }

    private static bool RefersTo(JsonTree schema, List<string> references)
    {
        bool found = false;
        SchemaWalk.Visit(schema, inner => found |= inner["$ref"]?.Text is { } reference && references.Contains(reference));
        return found;
    }

    private static bool IsSimplePattern(string pattern) =>
        !Array.Exists(["(?=", "(?!", "(?<", "(?i", "\\p", "\\P", "\\b", "\\B", "\\1"], feature => pattern.Contains(feature, StringComparison.Ordinal));

    private static JsonTree? TypeOf(List<JsonTree>? values) => values is [var first, ..] && values.TrueForAll(value => value.Kind == first.Kind)
        ? first.Kind switch
        {
            JsonValueKind.String => "string",
            JsonValueKind.Number => "number",
            JsonValueKind.True or JsonValueKind.False => "boolean",
            _ => (JsonTree?)null,
        }
        : null;

    private SchemaForm? Rewrite(bool isWrapped)
    {
        SchemaWalk.Visit(root, Rewrite);
        return _fits ? new(root.ToUtf8()) { IsStrict = true, IsWrapped = isWrapped, AddsNulls = _addsNulls, Optionals = _optionals, Unions = _unions } : null;
    }

    private void Rewrite(JsonTree schema)
    {
        schema["type"] ??= schema["properties"] is not null ? "object" : TypeOf(schema["const"] is { } only ? [only] : schema["enum"]?.Items);
        if (!isOpenAI && schema["enum"] is { } values && schema["type"] is { Items: [var type, { Text: "null" }] })
        {
            // Anthropic checks each value of an enum against a single type.
            values.Items.RemoveAll(static value => value.Kind == JsonValueKind.Null);
            schema["type"] = type;
            SchemaWalk.OrNull(schema);
        }

        DropKeywords(schema);
        SchemaWalk.UseAnyOf(schema);
        _fits &= schema["oneOf"] is null && (schema["type"] ?? schema["anyOf"] ?? schema["$ref"]) is not null && schema["items"] is null or { IsObject: true };
        _unions += schema["anyOf"]?.Items.Count > 1 || schema["type"]?.Items.Count > 1 ? 1 : 0;
        if (schema["type"]?.Holds("object") == true)
        {
            Close(schema);
        }
    }

    private void DropKeywords(JsonTree schema)
    {
        List<string> notes = [];
        foreach (string key in schema.Keys.FindAll(key => !Takes(key, schema[key]!)))
        {
            JsonTree? value = schema.Take(key);
            _fits &= key is not ("allOf" or "not" or "if" or "prefixItems" or "patternProperties" or "dependentSchemas");
            if (value is { Kind: not JsonValueKind.Null })
            {
                notes.Add($"{key}: {value}");
            }
        }

        if (notes.Count > 0)
        {
            SchemaWalk.Note(schema, string.Join(", ", notes));
        }
    }

    private bool Takes(string key, JsonTree value) => key switch
    {
        "type" or "title" or "description" or "enum" or "const" or "properties" or "required" or "additionalProperties" or "items" or "anyOf" or "oneOf" or "$ref" or "$defs" => true,
        "minimum" or "maximum" or "exclusiveMinimum" or "exclusiveMaximum" or "multipleOf" or "maxItems" => isOpenAI,
        "minItems" => isOpenAI || value.ToString() is "0" or "1",
        "default" => !isOpenAI,
        "format" => value.Text is "date-time" or "time" or "date" or "duration" or "email" or "hostname" or "ipv4" or "ipv6" or "uuid" || (!isOpenAI && value.Text == "uri"),
        "pattern" => value.Text is { } pattern && IsSimplePattern(pattern),
        _ => false,
    };

    private void Close(JsonTree schema)
    {
        JsonTree properties = schema["properties"] ??= JsonTree.Object();
        JsonTree? others = schema["additionalProperties"];
        JsonTree required = schema["required"] ?? JsonTree.Array();

        // Closing an object that is meant to hold any keys would leave the model nothing to say.
        bool isOpen = others is null ? properties.Keys.Count == 0 && schema != root : others.Kind != JsonValueKind.False;
        _fits &= !isOpen && schema["anyOf"] is null && required.Items.TrueForAll(name => properties[name.Text ?? ""] is not null);
        schema["additionalProperties"] = JsonTree.False();
        foreach (string name in properties.Keys.FindAll(name => !required.Holds(name)))
        {
            _optionals++;
            if (isOpenAI)
            {
                _addsNulls = true;
                SchemaWalk.AllowNull(properties[name]!);
            }
        }

        schema["required"] = isOpenAI ? JsonTree.Array([.. properties.Keys.ConvertAll(static name => (JsonTree)name)]) : required;
    }
}
