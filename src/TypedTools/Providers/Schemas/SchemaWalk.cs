namespace TypedTools.Providers;

/// <summary>Finds the schemas inside a schema. It goes by keyword, so that a property named <c>default</c> is not taken for one.</summary>
internal static class SchemaWalk
{
    public const string Definitions = "#/$defs/";

    /// <summary>Visits a schema, and then those that it holds after the visit.</summary>
    public static void Visit(JsonTree schema, Action<JsonTree> visit)
    {
        if (!schema.IsObject)
        {
            return;
        }

        visit(schema);
        for (int i = 0; i < schema.Keys.Count; i++)
        {
            JsonTree value = schema.Items[i];
            switch (schema.Keys[i])
            {
                case "properties" or "patternProperties" or "$defs" or "dependentSchemas" or "anyOf" or "oneOf" or "allOf" or "prefixItems":
                    // By index, because a visit may add a definition.
                    for (int j = 0; j < value.Items.Count; j++)
                    {
                        Visit(value.Items[j], visit);
                    }

                    break;
                case "items" or "additionalProperties" or "propertyNames" or "contains" or "not" or "if" or "then" or "else" or "unevaluatedProperties" or "unevaluatedItems":
                    Visit(value, visit);
                    break;
            }
        }
    }

    /// <summary>What a JSON pointer within the document points to, or null.</summary>
    public static JsonTree? Resolve(JsonTree root, string reference)
    {
        string[] steps = reference.Split('/');
        JsonTree? target = steps[0] == "#" ? root : null;
        for (int i = 1; i < steps.Length && target is not null; i++)
        {
            string step = Uri.UnescapeDataString(steps[i]).Replace("~1", "/", StringComparison.Ordinal).Replace("~0", "~", StringComparison.Ordinal);
            target = target.IsArray && int.TryParse(step, out int at) && (uint)at < target.Items.Count ? target.Items[at] : target[step];
        }

        return target;
    }

    /// <summary>Turns <c>oneOf</c> into <c>anyOf</c>, and gives a reference with neighbours an object of its own.</summary>
    public static void UseAnyOf(JsonTree schema)
    {
        if (schema["anyOf"] is null)
        {
            schema["anyOf"] = schema.Take("oneOf") ?? (schema.Keys.Count > 1 && schema.Take("$ref") is { } reference ? JsonTree.Array(JsonTree.Object("$ref", reference)) : null);
        }
    }

    /// <summary>Says in the description what a keyword that cannot be sent would have said.</summary>
    public static void Note(JsonTree schema, string note) => schema["description"] = schema["description"]?.Text is { Length: > 0 } text ? $"{text} ({note})" : note;

    public static bool AllowsNull(JsonTree schema) =>
        schema["type"]?.Holds("null") ?? (schema["anyOf"] ?? schema["oneOf"])?.Items.Exists(AllowsNull) ?? false;

    public static void AllowNull(JsonTree schema)
    {
        if (AllowsNull(schema))
        {
            return;
        }

        if (schema["type"] is { } type && schema["const"] is null && schema["anyOf"] is null)
        {
            schema["type"] = type.IsArray ? JsonTree.Array([.. type.Items, "null"]) : JsonTree.Array(type, "null");
            schema["enum"]?.Items.Add(JsonTree.Parse("null"u8));
        }
        else if (schema["type"] is null && schema["anyOf"] is { IsArray: true } branches)
        {
            branches.Items.Add(JsonTree.Object("type", "null"));
        }
        else
        {
            OrNull(schema);
        }
    }

    /// <summary>Makes a schema the union of itself and null. Its description stays outside.</summary>
    public static void OrNull(JsonTree schema)
    {
        JsonTree inner = JsonTree.Object();
        foreach (string key in schema.Keys.FindAll(static key => key is not ("description" or "default" or "$defs")))
        {
            inner[key] = schema.Take(key);
        }

        schema["anyOf"] = JsonTree.Array(inner, JsonTree.Object("type", "null"));
    }
}
