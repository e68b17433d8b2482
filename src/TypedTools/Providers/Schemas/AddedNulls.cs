using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Undoes OpenAI's strict form, in which null stands for a property that was left out.</summary>
internal sealed class AddedNulls(JsonTree root)
{
    private bool _changed;

    public static ReadOnlySpan<byte> Remove(ReadOnlySpan<byte> json, ToolDefinition definition)
    {
        if (json.IndexOf("null"u8) < 0 || !JsonSyntax.IsValue(json))
        {
            return json;
        }

        JsonTree schema = PortableSchema.From(definition.Schema.Span);
        JsonTree value = JsonTree.Parse(json);
        var nulls = new AddedNulls(schema);
        nulls.Remove(value, [schema]);
        return nulls._changed ? value.ToUtf8() : json;
    }

    /// <summary>The schemas of one property, or of the items if there is no name.</summary>
    private static List<JsonTree> SchemasOf(string? name, List<JsonTree> schemas)
    {
        List<JsonTree> found = [];
        foreach (JsonTree schema in schemas)
        {
            JsonTree? inner = name is null ? schema["items"] : schema["properties"]?[name];
            if (inner is not null)
            {
                found.Add(inner);
            }
        }

        return found;
    }

    private void Remove(JsonTree value, List<JsonTree> schemas)
    {
        List<JsonTree> expanded = Expand(schemas);
        for (int i = value.Items.Count - 1; i >= 0; i--)
        {
            string? name = value.IsObject ? value.Keys[i] : null;
            List<JsonTree> inner = SchemasOf(name, expanded);
            bool isNullProperty = name is not null && value.Items[i].Kind == JsonValueKind.Null;
            if (isNullProperty && RuleOutNull(inner))
            {
                value.RemoveAt(i);
                _changed = true;
            }
            else
            {
                Remove(value.Items[i], inner);
            }
        }
    }

    private bool RuleOutNull(List<JsonTree> schemas) =>
        schemas.Count > 0 && !Expand(schemas).Exists(SchemaWalk.AllowsNull);

    /// <summary>The schemas with all that they refer or branch to.</summary>
    private List<JsonTree> Expand(List<JsonTree> schemas)
    {
        List<JsonTree> all = [.. schemas];
        for (int i = 0; i < all.Count; i++)
        {
            JsonTree schema = all[i];
            List<JsonTree> next =
            [
                .. schema["anyOf"]?.Items ?? [],
                .. schema["oneOf"]?.Items ?? [],
                .. schema["allOf"]?.Items ?? [],
            ];
            if (schema["$ref"]?.Text is { } reference && SchemaWalk.Resolve(root, reference) is { } target)
            {
                next.Add(target);
            }

            all.AddRange(next.FindAll(found => !all.Contains(found)));
        }

        return all;
    }
}
