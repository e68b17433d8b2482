using System.Text.Json;
using Json.Schema;

namespace TypedTools.Generator.Tests;

/// <summary>An independent judge of our schemas.</summary>
internal static class Schemas
{
    public static JsonSchema Load(ReadOnlyMemory<byte> utf8)
    {
        JsonElement json = JsonElement.Parse(utf8.Span);
        Assert.True(MetaSchemas.Draft202012.Evaluate(json).IsValid, $"Not a JSON Schema: {json}");
        return Build(json);
    }

    public static JsonSchema Build(JsonElement json) => JsonSchema.Build(json, new BuildOptions { Dialect = Dialect.Draft202012, SchemaRegistry = new() });

    public static bool Accepts(this JsonSchema schema, string json) => schema.Evaluate(JsonElement.Parse(json), new() { RequireFormatValidation = true }).IsValid;

    public static string Property(this Tool tool, string name) => JsonElement.Parse(tool.Schema.Span).GetProperty("properties").GetProperty(name).GetRawText();

    public static void AssertSameJson(string expected, string actual) =>
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(expected), JsonElement.Parse(actual)), $"Expected: {expected}\nActual:   {actual}");
}
