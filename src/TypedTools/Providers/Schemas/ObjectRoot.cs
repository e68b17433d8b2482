using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Gives a schema the plain object at its root that providers insist on.</summary>
internal static class ObjectRoot
{
    private const int MostReferences = 100;

    private static readonly string[] Combinators = ["$ref", "allOf", "anyOf", "oneOf"];

    public static bool IsPlain(JsonTree root) =>
        root["type"]?.Text == "object" && !Array.Exists(Combinators, root.Keys.Contains);

    /// <summary>
    /// Merges a root's branches into one object that allows all that they do. False if it does not describe an object.
    /// </summary>
    public static bool TryFlatten(JsonTree root)
    {
        if (!MayBeObject(root))
        {
            return false;
        }

        Flatten(root, root, followed: []);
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
            definitions ??= JsonTree.Object();
            definitions[Name] = root.Clone();
        }

        JsonTree wrapper = JsonTree.Object("type", "object");
        wrapper["properties"] = JsonTree.Object("value", root);
        wrapper["required"] = JsonTree.Array("value");
        wrapper["additionalProperties"] = JsonTree.False();
        wrapper["$defs"] = definitions;
        return wrapper;
    }

    private static bool MayBeObject(JsonTree schema) => schema["type"] is not { } type || type.Holds("object");

    /// <summary>
    /// Merges the branches of a schema into it. <paramref name="followed"/> ends cycles, and bounds the work.
    /// </summary>
    private static void Flatten(JsonTree schema, JsonTree root, List<string> followed)
    {
        FlattenReference(schema, root, followed);
        JsonTree? allOf = schema.Take("allOf");
        foreach (JsonTree branch in allOf?.Items ?? [])
        {
            Flatten(branch, root, followed);
            Merge(schema, branch);
        }

        foreach (string key in (ReadOnlySpan<string>)["anyOf", "oneOf"])
        {
            JsonTree? alternatives = schema.Take(key);
            List<JsonTree> branches = alternatives?.Items.FindAll(MayBeObject) ?? [];
            foreach (JsonTree branch in branches)
            {
                Flatten(branch, root, followed);
            }

            if (branches.Count > 0)
            {
                MergeAlternatives(schema, branches);
            }
        }
    }

    private static void FlattenReference(JsonTree schema, JsonTree root, List<string> followed)
    {
        string? reference = schema.Take("$ref")?.Text;
        if (reference is null or "#" || followed.Count >= MostReferences)
        {
            return;
        }

        if (SchemaWalk.Resolve(root, reference) is { } target)
        {
            followed.Add(reference);
            JsonTree copy = target.Clone();
            Flatten(copy, root, followed);
            Merge(schema, copy);
        }
    }

    private static void MergeAlternatives(JsonTree schema, List<JsonTree> branches)
    {
        JsonTree union = JsonTree.Object();
        foreach (JsonTree branch in branches)
        {
            MergeProperties(union, branch, combinator: "anyOf");
        }

        List<JsonTree> requiredByFirst = branches[0]["required"]?.Items ?? [];
        List<JsonTree> requiredByAll = requiredByFirst.FindAll(name => AllRequire(branches, name.Text ?? ""));
        union["required"] = JsonTree.Array([.. requiredByAll]);
        Merge(schema, union);
        if (branches.Count > 1)
        {
            List<string> sets = branches.ConvertAll(static branch => branch["required"]?.ToString() ?? "[]");
            SchemaWalk.Note(schema, "Give the properties of one of these sets: " + string.Join(" or ", sets));
        }
    }

    private static bool AllRequire(List<JsonTree> branches, string name) =>
        branches.TrueForAll(branch => SchemaWalk.Requires(branch, name));

    /// <summary>Adds all that a branch demands to a schema.</summary>
    private static void Merge(JsonTree schema, JsonTree branch)
    {
        MergeProperties(schema, branch, combinator: "allOf");
        schema["description"] ??= branch["description"];
        if (branch["additionalProperties"] is { Kind: not JsonValueKind.False } others)
        {
            schema["additionalProperties"] ??= others;
        }

        foreach (JsonTree name in branch["required"]?.Items ?? [])
        {
            SchemaWalk.Require(schema, name);
        }
    }

    /// <summary>Adds a branch's properties. Two schemas for one property are joined under the combinator.</summary>
    private static void MergeProperties(JsonTree schema, JsonTree branch, string combinator)
    {
        JsonTree properties = SchemaWalk.EnsureProperties(schema);
        JsonTree added = branch["properties"] ?? JsonTree.Object();
        foreach (string name in added.Keys)
        {
            JsonTree? known = properties[name];
            JsonTree property = added[name]!;
            properties[name] = known is null || known.ToString() == property.ToString()
                ? property
                : JsonTree.Object(combinator, JsonTree.Array(known, property));
        }
    }
}
