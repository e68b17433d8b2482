namespace TypedTools.Providers;

/// <summary>The schemas that one provider takes. Each form is derived once for a definition.</summary>
/// <param name="restrict">Rewrites a portable schema, or gives null if the dialect cannot say it.</param>
/// <param name="onlyWhenStrict">Whether a definition that is not strict stays portable.</param>
/// <param name="takesAnyRoot">Whether an answer may be something other than an object.</param>
internal sealed class SchemaDialect(Func<JsonTree, bool, SchemaForm?> restrict, bool onlyWhenStrict, bool takesAnyRoot)
{
    private readonly object _outputKey = new();

    public static SchemaDialect Portable { get; } = new(static (_, _) => null, onlyWhenStrict: false, takesAnyRoot: true);

    public static SchemaDialect OpenAI { get; } = new(StrictSchema.ForOpenAI, onlyWhenStrict: true, takesAnyRoot: false);

    public static SchemaDialect Anthropic { get; } = new(StrictSchema.ForAnthropic, onlyWhenStrict: true, takesAnyRoot: false);

    public static SchemaDialect Gemini { get; } = new(ForGemini, onlyWhenStrict: false, takesAnyRoot: true);

    public SchemaForm ForTool(ToolDefinition tool) => tool.Forms.GetOrAdd(this, (Dialect: this, Tool: tool), static state => state.Dialect.Derive(state.Tool, isOutput: false));

    public SchemaForm ForOutput(ToolDefinition output) =>
        output.Forms.GetOrAdd(_outputKey, (Dialect: this, Tool: output), static state => state.Dialect.Derive(state.Tool, isOutput: true));

    private static SchemaForm ForGemini(JsonTree root, bool isWrapped)
    {
        SchemaWalk.Visit(root, static schema =>
        {
            if (schema.Take("const") is { } only)
            {
                schema["enum"] = JsonTree.Array(only);
            }

            SchemaWalk.UseAnyOf(schema);
        });
        return new(root.ToUtf8()) { IsWrapped = isWrapped };
    }

    private SchemaForm Derive(ToolDefinition definition, bool isOutput)
    {
        JsonTree root = PortableSchema.From(definition.Schema.Span);
        bool isWrapped = isOutput ? !takesAnyRoot && !ObjectRoot.IsPlain(root) : !ObjectRoot.TryFlatten(root);
        root = isWrapped ? ObjectRoot.Wrap(root) : root;
        if (ObjectRoot.IsPlain(root) && root["properties"] is null)
        {
            // An answer that may be any object must not be closed into an empty one.
            root["properties"] = JsonTree.Object();
            root["additionalProperties"] ??= JsonTree.Parse("true"u8);
        }

        byte[] portable = root.ToUtf8();
        return (definition.Strict || !onlyWhenStrict ? restrict(root, isWrapped) : null) ?? new(portable) { IsWrapped = isWrapped };
    }
}
