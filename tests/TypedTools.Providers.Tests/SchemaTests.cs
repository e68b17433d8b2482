using System.Text.Json;
using Json.Schema;

namespace TypedTools.Providers.Tests;

public class SchemaTests
{
    private const string Logs = """{"type":"object","properties":{"path":{"type":"string","minLength":1},"lines":{"type":"integer","maximum":50,"default":20},"level":{"type":"string","enum":["info","error"]}},"required":["path"]}""";
    private const string Tree = """{"type":"object","properties":{"root":{"$ref":"#/$defs/Node","description":"The top."}},"required":["root"],"$defs":{"Node":{"type":"object","properties":{"next":{"$ref":"#/$defs/Node"}}}}}""";

    /// <summary>A schema as an MCP server might send it, arguments that fit it, and arguments that do not.</summary>
    public static TheoryData<string, string, string> Imported => new()
    {
        { """{"$schema":"http://json-schema.org/draft-07/schema#","type":"object","properties":{"at":{"allOf":[{"$ref":"#/definitions/Point"}],"description":"Where."}},"required":["at"],"definitions":{"Point":{"type":"object","properties":{"x":{"type":"number"}},"required":["x"]}}}""", """{"at":{"x":1}}""", """{"at":{"x":"a"}}""" },
        { """{"anyOf":[{"type":"object","properties":{"kind":{"const":"a"},"id":{"type":"integer"}},"required":["kind","id"]},{"type":"object","properties":{"kind":{"const":"b"}},"required":["kind"]}]}""", """{"kind":"b","id":1}""", """{"kind":"c","id":1}""" },
        { """{"$ref":"#/definitions/Args","definitions":{"Args":{"allOf":[{"properties":{"a":{"type":"string"}},"required":["a"]},{"properties":{"b":{"type":"string"}},"required":["b"]}]}}}""", """{"a":"","b":""}""", """{"a":""}""" },
        { """{"type":"object","properties":{"from":{"type":"string","enum":["x"]},"to":{"$ref":"#/properties/from"}},"required":["from","to"]}""", """{"from":"x","to":"x"}""", """{"from":"x","to":"y"}""" },
        { """{"type":"object","properties":{"pair":{"type":"array","items":[{"type":"string"},{"type":"integer"}]},"any":{"type":"array"},"free":true}}""", """{"pair":["a",1],"any":[1],"free":{}}""", """{"pair":[1,1]}""" },
        { """{"type":"object","properties":{"tags":{"type":"object","additionalProperties":{"type":"integer"}}}}""", """{"tags":{"a":1}}""", """{"tags":{"a":"b"}}""" },
        { """{"type":"object","properties":{"n":{"type":"number","minimum":0,"exclusiveMinimum":true,"nullable":true,"required":true}}}""", """{"n":null}""", "{}" },
        { """{"type":"object","properties":{"definitions":{"type":"string"},"default":{"type":"string"},"$schema":{"type":"string"}},"required":["definitions","default","$schema"]}""", """{"definitions":"","default":"","$schema":""}""", """{"definitions":1,"default":"","$schema":""}""" },
        { """{"properties":{"remote":{"$ref":"https://schemas.example/a.json"},"one":{"oneOf":[{"type":"string"},{"type":"integer"}]}}}""", """{"remote":5,"one":1}""", """{"one":[]}""" },
        { """{"$ref":"#/$defs/A","$defs":{"A":{"anyOf":[{"$ref":"#/$defs/A"},{"$ref":"#/$defs/A"}]}}}""", "{}", "1" },
        { "{}", "{}", "[]" },
    };

    [Theory]
    [MemberData(nameof(Imported))]
    public async Task An_imported_schema_goes_out_as_a_plain_object_that_still_tells_good_from_bad(string schema, string good, string bad)
    {
        foreach (string model in Wires.Select(row => row.Data))
        {
            foreach (bool strict in (bool[])[false, true])
            {
                (JsonNode sent, _) = await DeclareAsync(model, ToolOf(schema).WithStrict(strict));
                Assert.Equal("object", (string)sent["type"]);
                Assert.IsType<JsonObject>(sent["properties"]);
                Assert.DoesNotContain(sent.AsObject(), keyword => keyword.Key is "$schema" or "definitions" or "anyOf" or "oneOf" or "allOf" or "$ref");
                Assert.All(sent.Under("$ref"), reference => Assert.NotNull(sent["$defs"][reference["#/$defs/".Length..]]));
                Assert.True(Fits(sent, good), $"{model} refuses {good}: {sent.ToJsonString()}");
                Assert.False(Fits(sent, bad), $"{model} takes {bad}: {sent.ToJsonString()}");
            }
        }
    }

    [Theory]
    [InlineData(Chat)]
    [InlineData(Responses)]
    public async Task In_OpenAIs_strict_form_an_optional_property_is_required_and_nullable_with_no_default(string model)
    {
        (JsonNode schema, bool strict) = await DeclareAsync(model, ToolOf(Logs).WithStrict());
        Assert.True(strict);
        AssertJson(
            """
            {"type":"object","required":["path","lines","level"],"additionalProperties":false,"properties":{
              "path":{"type":"string","description":"minLength: 1"},
              "lines":{"type":["integer","null"],"maximum":50,"description":"default: 20"},
              "level":{"type":["string","null"],"enum":["info","error",null]}}}
            """,
            schema);
    }

    [Fact]
    public async Task In_Anthropics_strict_form_optional_properties_stay_and_bounds_move_to_the_description()
    {
        (JsonNode schema, bool strict) = await DeclareAsync(Claude, ToolOf(Logs).WithStrict());
        Assert.True(strict);
        AssertJson("""["path"]""", schema["required"]);
        AssertJson("""{"type":"integer","default":20,"description":"maximum: 50"}""", schema.At("properties/lines"));
    }

    [Fact]
    public async Task A_recursive_schema_is_strict_on_OpenAI_and_loose_on_Anthropic()
    {
        (JsonNode schema, bool strict) = await DeclareAsync(Chat, ToolOf(Tree).WithStrict());
        Assert.True(strict && Fits(schema, """{"root":{"next":{"next":null}}}"""));
        AssertJson("""{"description":"The top.","anyOf":[{"$ref":"#/$defs/Node"}]}""", schema.At("properties/root"));
        Assert.False((await DeclareAsync(Claude, ToolOf(Tree).WithStrict())).Strict);
    }

    [Theory]
    [InlineData("""{"a":{"type":"string"}}""", "[\"a\"]", 20)]
    [InlineData("""{"a":{"type":"string"},"b":{"type":"string"}}""", "[]", 12)]
    [InlineData("""{"a":{"type":["string","null"]}}""", "[\"a\"]", 16)]
    public async Task Tools_past_Anthropics_limits_for_one_request_go_loose(string properties, string required, int strict)
    {
        Tool[] tools = [.. Enumerable.Range(0, 25).Select(i => ToolOf($$"""{"type":"object","properties":{{properties}},"required":{{required}}}""", "t" + i).WithStrict())];
        Assert.Equal(strict, (await FakeProvider.SendAsync(Claude, Ask(new(), tools))).Body["tools"].AsArray().Count(tool => tool["strict"] is not null));
    }

    [Fact]
    public async Task An_imported_strict_tool_never_sees_the_nulls_that_the_strict_form_asked_for()
    {
        Tool tool = ToolOf("""{"type":"object","properties":{"a":{"type":"integer"},"b":{"type":["integer","null"]},"list":{"type":"array","items":{"$ref":"#"}}}}""").WithStrict();
        string arguments = Replies.Quote("""{"a":null,"b":null,"list":[{"a":null,"b":1,"list":null}]}""");
        FakeProvider provider = new FakeProvider().Answer($$$"""{"choices":[{"message":{"tool_calls":[{"id":"a","function":{"name":"probe","arguments":{{{arguments}}}}}]}}]}""");
        Assert.Equal("""{"b":null,"list":[{"b":1}]}""", (await provider.AskAsync(Chat, Ask(new(), tool))).Message.ToolCalls[0].Json());
    }

    [Theory]
    [MemberData(nameof(Wires), MemberType = typeof(Samples))]
    public async Task A_schema_that_is_no_object_is_a_local_error_that_names_the_tool(string model) =>
        Assert.Contains("'probe'", (await new FakeProvider().FailAsync(model, Ask(new(), ToolOf("""{"type":"string"}""")))).Message);

    private static bool Fits(JsonNode schema, string json)
    {
        JsonNode dated = schema.DeepClone();
        dated["$schema"] = "https://json-schema.org/draft/2020-12/schema";
        return JsonSchema.FromText(dated.ToJsonString()).Evaluate(JsonElement.Parse(json)).IsValid;
    }

    private static async Task<(JsonNode Schema, bool Strict)> DeclareAsync(string model, Tool tool)
    {
        Sent sent = await FakeProvider.SendAsync(model, Ask(new(), tool));
        Specs.Check(sent);
        JsonNode entry = sent.Body.At("tools/0");
        entry = entry["function"] ?? entry["functionDeclarations"]?[0] ?? entry;
        return (entry["parameters"] ?? entry["input_schema"] ?? entry["parametersJsonSchema"], (bool?)entry["strict"] ?? false);
    }
}
