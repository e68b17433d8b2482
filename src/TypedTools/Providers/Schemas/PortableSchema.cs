using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>
/// Brings a schema of any draft to plain 2020-12, in which every reference is to the root or to its <c>$defs</c>.
/// </summary>
internal sealed class PortableSchema
{
    private readonly JsonTree _original;
    private readonly JsonTree _definitions = JsonTree.Object();
    private readonly Dictionary<string, string> _references = [];

    private PortableSchema(JsonTree original) => _original = original;

    public static JsonTree From(ReadOnlySpan<byte> schema)
    {
        var portable = new PortableSchema(JsonTree.Parse(schema));
        JsonTree root = JsonTree.Parse(schema);
        SchemaWalk.Visit(root, portable.Modernize);

        // Definitions are copied as they are referred to, so this list grows while it is walked.
        for (int i = 0; i < portable._definitions.Items.Count; i++)
        {
            SchemaWalk.Visit(portable._definitions.Items[i], portable.Modernize);
        }

        root["$defs"] = portable._definitions.Keys.Count > 0 ? portable._definitions : null;
        return root;
    }

    private static void ModernizeBound(JsonTree schema, string exclusive, string inclusive)
    {
        // Draft 4 has a flag beside the bound, where later drafts have the bound itself.
        switch (schema[exclusive]?.Kind)
        {
            case JsonValueKind.True:
                JsonTree? bound = schema.Take(inclusive);
                schema[exclusive] = bound;
                break;
            case JsonValueKind.False:
                schema[exclusive] = null;
                break;
        }
    }

    private static void ModernizeItems(JsonTree schema)
    {
        JsonTree? rest = schema.Take("additionalItems");
        if (schema["items"] is { IsArray: true } tuple)
        {
            schema["prefixItems"] = tuple;
            schema["items"] = rest;
        }

        // OpenAI and Gemini reject an array that does not say what it holds.
        bool holdsAnything = schema["items"] is null or { Kind: JsonValueKind.True };
        if (holdsAnything && SchemaWalk.HasType(schema, "array"))
        {
            schema["items"] = JsonTree.Object();
        }
    }

    private static void ModernizeProperties(JsonTree schema)
    {
        if (schema["required"] is { IsArray: false })
        {
            schema["required"] = null;
        }

        if (schema["properties"] is not { IsObject: true } properties)
        {
            schema["properties"] = null;
            return;
        }

        foreach (string name in properties.Keys.ToArray())
        {
            JsonTree? property = properties[name];

            // Some servers read a property's schema only as an object.
            properties[name] = property switch
            {
                { IsObject: true } => property,
                { Kind: JsonValueKind.False } => null,
                _ => JsonTree.Object(),
            };

            // Draft 3 marks a required property on the property itself.
            if (property?["required"]?.Kind == JsonValueKind.True)
            {
                SchemaWalk.Require(schema, name);
            }
        }
    }

    private void Modernize(JsonTree schema)
    {
        foreach (string key in (ReadOnlySpan<string>)["$schema", "$id", "$comment", "$anchor", "$defs", "definitions"])
        {
            schema[key] = null;
        }

        // One allOf around a reference is how older drafts give it a description.
        if (schema["allOf"]?.Items is [{ IsObject: true } only] && !only.Keys.Exists(schema.Keys.Contains))
        {
            schema["allOf"] = null;
            schema.Keys.AddRange(only.Keys);
            schema.Items.AddRange(only.Items);
        }

        JsonTree? nullable = schema.Take("nullable");
        if (nullable?.Kind == JsonValueKind.True)
        {
            SchemaWalk.AllowNull(schema);
        }

        if (schema["$ref"] is { } reference)
        {
            schema["$ref"] = Repoint(reference.Text ?? "");
        }

        ModernizeBound(schema, "exclusiveMinimum", "minimum");
        ModernizeBound(schema, "exclusiveMaximum", "maximum");
        ModernizeItems(schema);
        ModernizeProperties(schema);
    }

    /// <summary>
    /// Copies a reference's target to the definitions. One that leads nowhere is dropped, and then allows any value.
    /// </summary>
    private JsonTree? Repoint(string reference)
    {
        if (reference == "#")
        {
            return reference;
        }

        if (_references.TryGetValue(reference, out string? known))
        {
            return SchemaWalk.Definitions + known;
        }

        if (SchemaWalk.Resolve(_original, reference) is not { IsObject: true } target)
        {
            return null;
        }

        string shortName = WireNames.Legal(reference[(reference.LastIndexOf('/') + 1)..]);
        string name = _definitions[shortName] is null ? shortName : WireNames.Legal(reference);
        _definitions[name] = target.Clone();
        _references[reference] = name;
        return SchemaWalk.Definitions + name;
    }
}
