namespace TypedTools.Providers;

/// <summary>Gives a schema the plain object at its root that providers insist on.</summary>
internal static class ObjectRoot
{
    private static readonly string[] Combinators = ["$ref", "allOf", "anyOf", "oneOf"];

    public static bool IsPlain(JsonTree root) => root["type"]?.Text == "object" && !Array.Exists(Combinators, root.Keys.Contains);

    /// <summary>Merges a root's branches into one object that allows all that they do. False if it does not describe an object.</summary>
    public static bool TryFlatten(JsonTree root)
    {
        if (root["type"]?.Holds("object") == false)
        {
            return false;
        }

        Flatten(root, root, []);
        foreach (string key in (ReadOnlySpan<string>)["not", "enum", "const", "if", "then", "else"])
        {
            root[key] = null;
        }

        root["type"] = "object";
        root["properties"] ??= JsonTree.Object();
        return true;
    }

    public static JsonTree Wrap(JsonTree root)
    {
        const string Name = "_root";
        bool refersToItself = false;
        SchemaWalk.Visit(root, schema =>
        {
            if (schema["$ref"]?.Text == "#")
            {
                schema["$ref"] = SchemaWalk.Definitions + Name;
                refersToItself = true;
            }
        });

        JsonTree? definitions = root.Take("$defs");
        if (refersToItself)
        {
            (definitions ??= JsonTree.Object())[Name] = root.Clone();
        }

        JsonTree wrapper = JsonTree.Object("type", "object");
        wrapper["properties"] = JsonTree.Object("value", root);
        wrapper["required"] = JsonTree.Array("value");
        wrapper["additionalProperties"] = JsonTree.False();
        wrapper["$defs"] = definitions;
        return wrapper;
    }

    /// <summary>Merges the branches of a schema into it. <paramref name="followed"/> ends cycles, and bounds the work.</summary>
    private static JsonTree Flatten(JsonTree schema, JsonTree root, List<string> followed)
    {
        const int MostReferences = 100;
        if (schema.Take("$ref")?.Text is { } reference && followed.Count < MostReferences && reference != "#" && SchemaWalk.Resolve(root, reference) is { } target)
        {
            followed.Add(reference);
            Merge(schema, Flatten(target.Clone(), root, followed), isAlternative: false);
        }

        foreach (JsonTree branch in schema.Take("allOf")?.Items ?? [])
        {
            Merge(schema, Flatten(branch, root, followed), isAlternative: false);
        }

        foreach (string key in (ReadOnlySpan<string>)["anyOf", "oneOf"])
        {
            List<JsonTree> branches = schema.Take(key)?.Items.FindAll(static branch => branch["type"]?.Holds("object") != false) ?? [];
            if (branches.Count > 0)
            {
                MergeAlternatives(schema, branches.ConvertAll(branch => Flatten(branch, root, followed)));
            }
        }

        return schema;
    }

    private static void MergeAlternatives(JsonTree schema, List<JsonTree> branches)
    {
        JsonTree union = JsonTree.Object();
        branches.ForEach(branch => Merge(union, branch, isAlternative: true));
        union["required"] = JsonTree.Array([.. branches[0]["required"]?.Items.FindAll(name => branches.TrueForAll(branch => branch["required"]?.Holds(name.Text ?? "") == true)) ?? []]);
        Merge(schema, union, isAlternative: false);
        if (branches.Count > 1)
        {
            SchemaWalk.Note(schema, "Give the properties of one of these sets: " + string.Join(" or ", branches.ConvertAll(static branch => branch["required"]?.ToString() ?? "[]")));
        }
    }

    private static void Merge(JsonTree schema, JsonTree branch, bool isAlternative)
    {
        JsonTree properties = schema["properties"] ??= JsonTree.Object();
        JsonTree added = branch["properties"] ?? JsonTree.Object();
        foreach (string name in added.Keys)
        {
            JsonTree? known = properties[name];
            JsonTree property = added[name]!;
            properties[name] = known is null || known.ToString() == property.ToString() ? property : JsonTree.Object(isAlternative ? "anyOf" : "allOf", JsonTree.Array(known, property));
        }

        if (isAlternative)
        {
            return;
        }

        schema["description"] ??= branch["description"];
        schema["additionalProperties"] ??= branch["additionalProperties"]?.Kind == System.Text.Json.JsonValueKind.False ? null : branch["additionalProperties"];
        foreach (JsonTree name in branch["required"]?.Items ?? [])
        {
            if (schema["required"]?.Holds(name.Text ?? "") != true)
            {
                (schema["required"] ??= JsonTree.Array()).Items.Add(name);
            }
        }
    }
}
