using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TypedTools;

/// <summary>
/// Works out from a schema alone how a handler may read arguments. It checks names, types and listed values, which a
/// lenient handler could take for others. It is no validator: ranges and patterns change no meaning.
/// </summary>
/// <remarks>
/// One walk does both: each <c>Fits</c> method also notes the defaults of the members that are absent.
/// </remarks>
internal sealed class SchemaReading(SchemaDocument document)
{
    // References can form a cycle, and unions inside unions multiply.
    private const int MaxDepth = 2 * JsonSyntax.MaxDepth;
    private const int MaxSteps = 1_000_000;

    // What these say of a value depends on the rest of it, which a misspelling can change.
    private static readonly string[] Conditionals = ["if", "dependentSchemas", "$dynamicRef"];

    private readonly List<(JsonObject Owner, string Name, JsonNode Value)> _defaults = [];
    private int _steps;

    /// <summary>With a repeated key, a guard and a handler could each see a different value.</summary>
    public static JsonDocumentOptions Unambiguous => new()
    {
        MaxDepth = JsonSyntax.MaxDepth,
        AllowDuplicateProperties = false,
    };

    /// <summary>
    /// Returns the arguments as they were sent and, if that differs, with the schema's defaults.
    /// Returns nothing if they are not in the schema's spelling.
    /// </summary>
    public static ReadOnlyMemory<byte>[] List(ReadOnlyMemory<byte> schema, ReadOnlyMemory<byte> arguments)
    {
        var document = new SchemaDocument(JsonNode.Parse(schema.Span, documentOptions: Unambiguous)!);
        JsonNode value = JsonNode.Parse(arguments.Span, documentOptions: Unambiguous)!;
        var reading = new SchemaReading(document);
        bool fits = reading.Fits(document.Root, value, depth: 0);
        if (!fits || reading._steps > MaxSteps)
        {
            return [];
        }

        if (reading._defaults.Count == 0)
        {
            return [arguments];
        }

        foreach ((JsonObject owner, string name, JsonNode fallback) in reading._defaults)
        {
            owner[name] = fallback;
        }

        return [arguments, Encoding.UTF8.GetBytes(value.ToJsonString())];
    }

    private static bool HasType(JsonObject schema, JsonNode? value)
    {
        if (value is null && schema["nullable"]?.GetValueKind() == JsonValueKind.True)
        {
            return true;
        }

        return schema["type"] switch
        {
            null => true,
            JsonArray types => types.Any(type => IsOfType(value, type?.ToString())),
            JsonNode type => IsOfType(value, type.ToString()),
        };
    }

    private static bool IsOfType(JsonNode? value, string? type) => value?.GetValueKind() switch
    {
        JsonValueKind.Object => type == "object",
        JsonValueKind.Array => type == "array",
        JsonValueKind.String => type == "string",
        JsonValueKind.Number => type is "number" or "integer",
        JsonValueKind.True or JsonValueKind.False => type == "boolean",
        _ => type == "null",
    };

    private static bool IsListed(JsonObject schema, JsonNode? value)
    {
        if (schema.TryGetPropertyValue("const", out JsonNode? only))
        {
            return JsonNode.DeepEquals(only, value);
        }

        return schema["enum"] is not JsonArray choices || choices.Any(choice => JsonNode.DeepEquals(choice, value));
    }

    private static bool HasRequired(JsonObject schema, JsonObject value) =>
        schema["required"] is not JsonArray names || names.All(name => value.ContainsKey(name?.ToString() ?? ""));

    private static string Fold(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private bool Fits(JsonNode? node, JsonNode? value, int depth)
    {
        _steps++;
        if (_steps > MaxSteps || depth > MaxDepth)
        {
            return false;
        }

        if (node is not JsonObject schema)
        {
            return node?.GetValueKind() != JsonValueKind.False;
        }

        return !Array.Exists(Conditionals, schema.ContainsKey)
            && HasType(schema, value)
            && IsListed(schema, value)
            && FitsReference(schema["$ref"], value, depth + 1)
            && FitsAll(schema["allOf"], value, depth + 1)
            && FitsAny(schema["anyOf"], value, depth + 1)
            && FitsAny(schema["oneOf"], value, depth + 1)
            && FitsContent(schema, value, depth + 1);
    }

    private bool FitsReference(JsonNode? reference, JsonNode? value, int depth)
    {
        if (reference is null)
        {
            return true;
        }

        JsonNode? target = document.Resolve(reference.ToString());
        return target is not null && Fits(target, value, depth);
    }

    private bool FitsAll(JsonNode? parts, JsonNode? value, int depth) =>
        parts is not JsonArray all || all.All(part => Fits(part, value, depth));

    private bool FitsAny(JsonNode? branches, JsonNode? value, int depth)
    {
        if (branches is not JsonArray any)
        {
            return true;
        }

        int defaultsBefore = _defaults.Count;
        foreach (JsonNode? branch in any)
        {
            if (Fits(branch, value, depth) && !LeavesToSiblings(branch, any, value))
            {
                return true;
            }

            _defaults.RemoveRange(defaultsBefore, _defaults.Count - defaultsBefore);
        }

        return false;
    }

    // An open branch fits any object, also one that was meant for another branch and is misspelt.
    private bool LeavesToSiblings(JsonNode? branch, JsonArray branches, JsonNode? value)
    {
        if (value is not JsonObject members)
        {
            return false;
        }

        HashSet<string> own = [.. document.ListNames(branch)];
        HashSet<string> foldedNames = [.. branches.SelectMany(document.ListNames).Select(Fold)];
        return members.Any(member => !own.Contains(member.Key) && foldedNames.Contains(Fold(member.Key)));
    }

    private bool FitsContent(JsonObject schema, JsonNode? value, int depth) => value switch
    {
        JsonObject members => HasRequired(schema, members) && FitsMembers(schema, members, depth),
        JsonArray items => FitsItems(schema, items, depth),
        _ => true,
    };

    private bool FitsMembers(JsonObject schema, JsonObject members, int depth)
    {
        JsonObject declared = schema["properties"] as JsonObject ?? [];
        HashSet<string> foldedNames = [.. declared.Select(property => Fold(property.Key))];
        foreach ((string name, JsonNode? value) in members)
        {
            // Models send null for what they leave out.
            bool fits = declared.ContainsKey(name)
                ? value is null || Fits(declared[name], value, depth)
                : !foldedNames.Contains(Fold(name)) && FitsUndeclared(schema, name, value, depth);
            if (!fits)
            {
                return false;
            }
        }

        foreach ((string name, JsonNode? property) in declared.Where(property => members[property.Key] is null))
        {
            NoteDefault(members, name, property, depth);
        }

        return true;
    }

    private bool FitsUndeclared(JsonObject schema, string name, JsonNode? value, int depth)
    {
        if (!Fits(schema["propertyNames"], name, depth))
        {
            return false;
        }

        // Which pattern a name meets is not worked out, so the value must fit them all.
        return schema["patternProperties"] is JsonObject patterns
            ? patterns.All(pattern => Fits(pattern.Value, value, depth))
            : Fits(schema["additionalProperties"], value, depth);
    }

    private void NoteDefault(JsonObject owner, string name, JsonNode? property, int depth)
    {
        if (document.FindDefault(property)?.DeepClone() is not { } fallback)
        {
            return;
        }

        _defaults.Add((owner, name, fallback));

        // An object that is a default may lack members with defaults of their own.
        _ = Fits(property, fallback, depth);
    }

    private bool FitsItems(JsonObject schema, JsonArray items, int depth)
    {
        // Before 2020-12, a tuple was a list under "items".
        JsonArray tuple = schema["prefixItems"] as JsonArray ?? schema["items"] as JsonArray ?? [];
        for (int i = 0; i < items.Count; i++)
        {
            JsonNode? item = i < tuple.Count ? tuple[i] : schema["items"];
            if (!Fits(item, items[i], depth))
            {
                return false;
            }
        }

        return true;
    }
}
