namespace TypedTools.Providers.Tests;

public class OutputTests
{
    private static readonly OutputFormat City = OutputFormat.FromSchema("city", """{"type":"object","properties":{"city":{"type":"string"},"size":{"type":"integer"}},"required":["city"]}"""u8.ToArray());
    private static readonly OutputFormat Rows = OutputFormat.FromSchema("rows", """{"type":"array","items":{"anyOf":[{"type":"string"},{"$ref":"#"}]}}"""u8.ToArray());

    [Theory]
    [InlineData(Chat, "response_format/json_schema/schema", true)]
    [InlineData(Responses, "text/format/schema", true)]
    [InlineData(Claude, "output_config/format/schema", true)]
    [InlineData(Gemini, "generationConfig/responseJsonSchema", true)]
    [InlineData("xai/grok-4", "response_format/json_schema/schema", true)]
    [InlineData("google/gemini-2.5-flash", "generationConfig/responseJsonSchema", false)]
    [InlineData("mistral/small", "response_format/json_schema/schema", false)]
    [InlineData("other/llama", "response_format/json_schema/schema", false)]
    [InlineData(Ollama, "format", false)]
    public async Task A_schema_is_native_where_that_leaves_tools_usable_and_otherwise_in_the_instructions(string model, string path, bool withTools)
    {
        Sent alone = await FakeProvider.SendAsync(model, Ask() with { Output = City });
        Assert.NotNull(alone.Body.At(path + "/properties/city"));
        Assert.DoesNotContain("JSON Schema", alone.Text);

        Sent both = await FakeProvider.SendAsync(model, Ask() with { Output = City, Tools = [Weather], Instructions = "Be brief." });
        Assert.Equal(withTools, both.Body.At(path) is not null);
        Assert.Equal(!withTools, both.Body.Strings().Any(found => found.Value.StartsWith("Be brief.\n\n", StringComparison.Ordinal) && found.Value.Contains("\"size\"")));
        Assert.NotNull(both.Body["tools"]);
    }

    [Theory]
    [InlineData("deepseek/v4", """{"type":"json_object"}""")]
    [InlineData("anthropic/claude-sonnet-4-0", "null")]
    public async Task A_model_with_no_native_output_is_told_the_schema_and_its_code_fence_is_taken_off(string model, string mode)
    {
        FakeProvider provider = new FakeProvider().Answer(Replies.Text(mode == "null" ? WireFormat.Anthropic : WireFormat.ChatCompletions, "Here:\n```json\n{\"city\":\"Oslo\"}\n```"));
        Assert.Equal("""{"city":"Oslo"}""", (await provider.AskAsync(model, Ask() with { Output = City })).Message.Text);
        Assert.Contains("JSON Schema", provider.Requests[0].Text);
        AssertJson(mode, provider.Requests[0].Body["response_format"]);
    }

    [Theory]
    [InlineData("""{"value":["a:}",["b"]]}""", """["a:}",["b"]]""")]
    [InlineData("""{"value":{"a":{}}}""", """{"a":{}}""")]
    [InlineData("""{"value":null}""", "null")]
    [InlineData("{\"value\":[{} ,\"} \"]}\n\n", """[{} ,"} "]""")]
    [InlineData("No: I cannot.", "No: I cannot.")]
    public async Task An_answer_that_is_no_object_is_wrapped_for_OpenAI_and_unwrapped_as_it_streams(string written, string expected)
    {
        FakeProvider provider = new FakeProvider().Answer(Replies.Events([.. written.Select(letter => Replies.Delta($$"""{"content":{{Replies.Quote(letter.ToString())}}}""")), "[DONE]"]));
        Assert.Equal(expected, (await provider.AskAsync(Chat, Ask() with { Output = Rows }, streamed: true)).Message.Text);
        Assert.Equal(expected, provider.Streamed(DeltaKind.Text));

        JsonNode schema = provider.Requests[0].Body.At("response_format/json_schema/schema");
        Assert.Equal(["object", "array", "array"], [(string)schema["type"], (string)schema.At("properties/value/type"), (string)schema.At("$defs/_root/type")]);
        Assert.DoesNotContain("#", schema.Under("$ref"));
    }

    [Fact]
    public async Task An_answer_that_may_be_any_object_is_not_held_to_an_empty_one()
    {
        Sent sent = await FakeProvider.SendAsync(Responses, Ask() with { Output = OutputFormat.FromSchema("any", """{"type":"object"}"""u8.ToArray()) });
        AssertJson("""{"type":"json_schema","name":"any","strict":false,"schema":{"type":"object","properties":{},"additionalProperties":true}}""", sent.Body.At("text/format"));
    }

    [Fact]
    public async Task An_answer_fits_its_own_schema_although_the_strict_form_added_nulls()
    {
        FakeProvider provider = new FakeProvider().Answer(Replies.Text(WireFormat.Responses, """{"city":"Oslo","size":null}"""));
        Assert.Equal("""{"city":"Oslo"}""", (await provider.AskAsync(Responses, Ask() with { Output = City })).Message.Text);
    }
}
