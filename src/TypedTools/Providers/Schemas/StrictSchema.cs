using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>
/// Rewrites a portable schema into the subset that a provider can hold a model to. A constraint outside the subset
/// moves to the description, and the binder still enforces it. A shape outside it, such as a dictionary, has no strict
/// form.
/// </summary>
internal sealed class StrictSchema(JsonTree root, bool isOpenAI)
{
    private static readonly string[] AdvancedPatternSyntax =
        ["(?=", "(?!", "(?<", "(?i", "\\p", "\\P", "\\b", "\\B", "\\1"];

    private bool _fits = true;
    private bool _addsNulls;
    private int _optionals;
    private int _unions;

    public static SchemaForm? ForOpenAI(JsonTree root, bool isWrapped) =>
        new StrictSchema(root, isOpenAI: true).ToForm(isWrapped);

    public static SchemaForm? ForAnthropic(JsonTree root, bool isWrapped) =>
        IsRecursive(root) ? null : new StrictSchema(root, isOpenAI: false).ToForm(isWrapped);

    /// <summary>Strikes out definitions that refer to no other until none is left, or only a cycle.</summary>
    private static bool IsRecursive(JsonTree root)
    {
        List<string> open = root["$defs"]?.Keys.ConvertAll(static name => SchemaWalk.Definitions + name) ?? [];
        List<string> before;
        do
        {
            before = open;
            open = before.FindAll(reference => RefersTo(SchemaWalk.Resolve(root, reference)!, before));
        }
        while (open.Count < before.Count);

        return open.Count > 0 || RefersTo(root, ["#"]);
    }

    private static bool RefersTo(JsonTree schema, List<string> references)
    {
        bool found = false;
        SchemaWalk.Visit(schema, inner =>
        {
            if (inner["$ref"]?.Text is { } reference && references.Contains(reference))
            {
                found = true;
            }
        });
        return found;
    }

    private static bool IsSimplePattern(string pattern) =>
        !Array.Exists(AdvancedPatternSyntax, syntax => pattern.Contains(syntax, StringComparison.Ordinal));

    /// <summary>Whether a schema means something else without the keyword, where others only allow more.</summary>
    private static bool GivesShape(string keyword) =>
        keyword is "allOf" or "not" or "if" or "prefixItems" or "patternProperties" or "dependentSchemas";

    private static bool HasStrictShape(JsonTree schema)
    {
        bool saysWhatItIs = schema["type"] is not null || schema["anyOf"] is not null || schema["$ref"] is not null;
        return saysWhatItIs && schema["oneOf"] is null && schema["items"] is null or { IsObject: true };
    }

    private static bool IsUnion(JsonTree schema) => schema["anyOf"]?.Items.Count > 1 || schema["type"]?.Items.Count > 1;

    /// <summary>The type that a schema's other keywords imply, if they imply one.</summary>
    private static string? ImpliedType(JsonTree schema)
    {
        if (schema["properties"] is not null)
        {
            return "object";
        }

        List<JsonTree>? values = schema["const"] is { } only ? [only] : schema["enum"]?.Items;
        if (values is not [var first, ..] || values.Exists(value => value.Kind != first.Kind))
        {
            return null;
        }

        return first.Kind switch
        {
            JsonValueKind.String => "string",
            JsonValueKind.Number => "number",
            JsonValueKind.True or JsonValueKind.False => "boolean",
            _ => null,
        };
    }

    /// <summary>Anthropic checks each value of an enum against a single type.</summary>
    private static void MoveNullOutOfEnum(JsonTree schema)
    {
        if (schema["enum"] is { } values && schema["type"] is { Items: [var type, { Text: "null" }] })
        {
            values.Items.RemoveAll(static value => value.Kind == JsonValueKind.Null);
            schema["type"] = type;
            SchemaWalk.MakeUnionWithNull(schema);
        }
    }

    private SchemaForm? ToForm(bool isWrapped)
    {
        SchemaWalk.Visit(root, Rewrite);
        if (!_fits)
        {
            return null;
        }

        return new SchemaForm(root.ToUtf8())
        {
            IsStrict = true,
            IsWrapped = isWrapped,
            AddsNulls = _addsNulls,
            Optionals = _optionals,
            Unions = _unions,
        };
    }

    private void Rewrite(JsonTree schema)
    {
        if (schema["type"] is null && ImpliedType(schema) is { } type)
        {
            schema["type"] = type;
        }

        if (!isOpenAI)
        {
            MoveNullOutOfEnum(schema);
        }

        DropKeywords(schema);
        SchemaWalk.UseAnyOf(schema);
        if (!HasStrictShape(schema))
        {
            _fits = false;
        }

        if (IsUnion(schema))
        {
            _unions++;
        }

        if (SchemaWalk.HasType(schema, "object"))
        {
            Close(schema);
        }
    }

    private void DropKeywords(JsonTree schema)
    {
        List<string> notes = [];
        List<string> dropped = schema.Keys.FindAll(key => !Takes(key, schema[key]!));
        foreach (string key in dropped)
        {
            if (GivesShape(key))
            {
                _fits = false;
            }

            JsonTree? value = schema.Take(key);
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
        "type" or "title" or "description" or "enum" or "const" => true,
        "properties" or "required" or "additionalProperties" or "items" => true,
        "anyOf" or "oneOf" or "$ref" or "$defs" => true,
        "minimum" or "maximum" or "exclusiveMinimum" or "exclusiveMaximum" or "multipleOf" or "maxItems" => isOpenAI,
        "minItems" => isOpenAI || value.ToString() is "0" or "1",
        "default" => !isOpenAI,
        "format" => TakesFormat(value.Text),
        "pattern" => value.Text is { } pattern && IsSimplePattern(pattern),
        _ => false,
    };

    private bool TakesFormat(string? format) => format switch
    {
        "date-time" or "time" or "date" or "duration" => true,
        "email" or "hostname" or "ipv4" or "ipv6" or "uuid" => true,
        "uri" => !isOpenAI,
        _ => false,
    };

    private void Close(JsonTree schema)
    {
        JsonTree properties = SchemaWalk.EnsureProperties(schema);
        JsonTree required = schema["required"] ?? JsonTree.Array();
        bool requiresUndeclared = required.Items.Exists(name => properties[name.Text ?? ""] is null);

        // Closing an object that is meant to hold any keys would leave the model nothing to say.
        if (HoldsAnyKeys(schema, properties) || schema["anyOf"] is not null || requiresUndeclared)
        {
            _fits = false;
        }

        schema["additionalProperties"] = JsonTree.False();
        List<string> optional = properties.Keys.FindAll(name => !required.Holds(name));
        _optionals += optional.Count;
        if (!isOpenAI)
        {
            schema["required"] = required;
            return;
        }

        // OpenAI requires every property, so null stands for one that is left out.
        foreach (string name in optional)
        {
            _addsNulls = true;
            SchemaWalk.AllowNull(properties[name]!);
        }

        List<JsonTree> allNames = properties.Keys.ConvertAll(static name => (JsonTree)name);
        schema["required"] = JsonTree.Array([.. allNames]);
    }

    private bool HoldsAnyKeys(JsonTree schema, JsonTree properties)
    {
        if (schema["additionalProperties"] is { } others)
        {
            return others.Kind != JsonValueKind.False;
        }

        return properties.Keys.Count == 0 && schema != root;
    }
}
