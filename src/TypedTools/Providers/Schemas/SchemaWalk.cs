namespace TypedTools.Providers;

/// <summary>
/// Finds the schemas inside a schema. It goes by keyword, so that a property named <c>default</c> is not taken for one.
/// </summary>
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
            if (HoldsSeveralSchemas(schema.Keys[i]))
            {
                // By index, because a visit may add a definition.
                for (int j = 0; j < value.Items.Count; j++)
                {
                    Visit(value.Items[j], visit);
                }
            }
            else if (HoldsOneSchema(schema.Keys[i]))
            {
                Visit(value, visit);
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
            target = Follow(target, steps[i]);
        }

        return target;
    }

    /// <summary>
    /// Turns <c>oneOf</c> into <c>anyOf</c>, and gives a reference with neighbours an object of its own.
    /// </summary>
    public static void UseAnyOf(JsonTree schema)
    {
        if (schema["anyOf"] is not null)
        {
            return;
        }

        if (schema["oneOf"] is { } branches)
        {
            schema["oneOf"] = null;
            schema["anyOf"] = branches;
        }
        else if (schema.Keys.Count > 1 && schema["$ref"] is { } reference)
        {
            schema["$ref"] = null;
            schema["anyOf"] = JsonTree.Array(JsonTree.Object("$ref", reference));
        }
    }

    /// <summary>Says in the description what a keyword that cannot be sent would have said.</summary>
    public static void Note(JsonTree schema, string note)
    {
        string? description = schema["description"]?.Text;
        schema["description"] = string.IsNullOrEmpty(description) ? note : $"{description} ({note})";
    }

    public static bool HasType(JsonTree schema, string name) => schema["type"] is { } type && type.Holds(name);

    public static bool Requires(JsonTree schema, string name) => schema["required"] is { } names && names.Holds(name);

    public static void Require(JsonTree schema, JsonTree name)
    {
        if (Requires(schema, name.Text ?? ""))
        {
            return;
        }

        JsonTree names = schema["required"] ?? JsonTree.Array();
        names.Items.Add(name);
        schema["required"] = names;
    }

    /// <summary>The properties of a schema, which is given an empty set if it has none.</summary>
    public static JsonTree EnsureProperties(JsonTree schema)
    {
        JsonTree properties = schema["properties"] ?? JsonTree.Object();
        schema["properties"] = properties;
        return properties;
    }

    public static bool AllowsNull(JsonTree schema)
    {
        if (schema["type"] is { } type)
        {
            return type.Holds("null");
        }

        JsonTree? branches = schema["anyOf"] ?? schema["oneOf"];
        return branches is not null && branches.Items.Exists(AllowsNull);
    }

    public static void AllowNull(JsonTree schema)
    {
        if (AllowsNull(schema))
        {
            return;
        }

        if (schema["type"] is { } type && schema["const"] is null && schema["anyOf"] is null)
        {
            schema["type"] = type.IsArray ? JsonTree.Array([.. type.Items, "null"]) : JsonTree.Array(type, "null");
            schema["enum"]?.Items.Add(JsonTree.Null());
        }
        else if (schema["type"] is null && schema["anyOf"] is { IsArray: true } branches)
        {
            branches.Items.Add(JsonTree.Object("type", "null"));
        }
        else
        {
            MakeUnionWithNull(schema);
        }
    }

    /// <summary>Makes a schema the union of itself and null. Its description stays outside.</summary>
    public static void MakeUnionWithNull(JsonTree schema)
    {
        JsonTree inner = JsonTree.Object();
        List<string> moved = schema.Keys.FindAll(static key => key is not ("description" or "default" or "$defs"));
        foreach (string key in moved)
        {
            inner[key] = schema.Take(key);
        }

        schema["anyOf"] = JsonTree.Array(inner, JsonTree.Object("type", "null"));
    }

    private static bool HoldsSeveralSchemas(string keyword) => keyword
        is "properties" or "patternProperties" or "$defs" or "dependentSchemas"
        or "anyOf" or "oneOf" or "allOf" or "prefixItems";

    private static bool HoldsOneSchema(string keyword) => keyword
        is "items" or "additionalProperties" or "propertyNames" or "contains"
        or "not" or "if" or "then" or "else"
        or "unevaluatedProperties" or "unevaluatedItems";

    /// <summary>Takes one step of a JSON pointer.</summary>
    private static JsonTree? Follow(JsonTree parent, string escapedStep)
    {
        string step = JsonPointer.UnescapeStep(Uri.UnescapeDataString(escapedStep));
        if (parent.IsArray && int.TryParse(step, out int at))
        {
            return at >= 0 && at < parent.Items.Count ? parent.Items[at] : null;
        }

        return parent[step];
    }
}
