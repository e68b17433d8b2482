namespace TypedTools.Providers;

/// <summary>The schemas that one provider takes. Each form is derived once for a definition.</summary>
/// <param name="restrict">Rewrites a portable schema, or gives null if the dialect cannot say it.</param>
/// <param name="onlyWhenStrict">Whether a definition that is not strict stays portable.</param>
/// <param name="takesAnyRoot">Whether an answer may be something other than an object.</param>
internal sealed class SchemaDialect(Func<JsonTree, bool, SchemaForm?> restrict, bool onlyWhenStrict, bool takesAnyRoot)
{
    private readonly object _outputKey = new();

    public static SchemaDialect Portable { get; } =
        new(static (_, _) => null, onlyWhenStrict: false, takesAnyRoot: true);

    public static SchemaDialect OpenAI { get; } =
        new(StrictSchema.ForOpenAI, onlyWhenStrict: true, takesAnyRoot: false);

    public static SchemaDialect Anthropic { get; } =
        new(StrictSchema.ForAnthropic, onlyWhenStrict: true, takesAnyRoot: false);

    public static SchemaDialect Gemini { get; } =
        new(ForGemini, onlyWhenStrict: false, takesAnyRoot: true);

    public SchemaForm ForTool(ToolDefinition tool) => tool.Forms.GetOrAdd(
        this,
        (Dialect: this, Tool: tool),
        static state => state.Dialect.DeriveForTool(state.Tool));

    public SchemaForm ForOutput(ToolDefinition output) => output.Forms.GetOrAdd(
        _outputKey,
        (Dialect: this, Tool: output),
        static state => state.Dialect.DeriveForOutput(state.Tool));

    private static SchemaForm ForGemini(JsonTree root, bool isWrapped)
    {
        SchemaWalk.Visit(root, static schema =>
        {
            JsonTree? only = schema.Take("const");
            if (only is not null)
            {
                schema["enum"] = JsonTree.Array(only);
            }

            SchemaWalk.UseAnyOf(schema);
        });
        return new SchemaForm(root.ToUtf8()) { IsWrapped = isWrapped };
    }

    private SchemaForm DeriveForTool(ToolDefinition tool)
    {
        JsonTree root = PortableSchema.From(tool.Schema.Span);
        bool isObject = ObjectRoot.TryFlatten(root);
        return Derive(root, tool.Strict, isWrapped: !isObject);
    }

    private SchemaForm DeriveForOutput(ToolDefinition output)
    {
        JsonTree root = PortableSchema.From(output.Schema.Span);
        bool takesRoot = takesAnyRoot || ObjectRoot.IsPlain(root);
        return Derive(root, output.Strict, isWrapped: !takesRoot);
    }

    private SchemaForm Derive(JsonTree root, bool isStrict, bool isWrapped)
    {
        if (isWrapped)
        {
            root = ObjectRoot.Wrap(root);
        }

        if (ObjectRoot.IsPlain(root) && root["properties"] is null)
        {
            // An answer that may be any object must not be closed into an empty one.
            root["properties"] = JsonTree.Object();
            root["additionalProperties"] ??= JsonTree.True();
        }

        // It is written first, because a dialect changes the tree even when it then gives up.
        var portable = new SchemaForm(root.ToUtf8()) { IsWrapped = isWrapped };
        if (onlyWhenStrict && !isStrict)
        {
            return portable;
        }

        SchemaForm? restricted = restrict(root, isWrapped);
        return restricted ?? portable;
    }
}
