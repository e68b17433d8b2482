namespace TypedTools.Providers.Tests;

public class ConverterTests
{
    public static TheoryData<WireFormat> Formats => [.. Enum.GetValues<WireFormat>()];

    [Theory]
    [InlineData(WireFormat.ChatCompletions, """{"messages":[{"role":"system","content":"Rules"},{"role":"user","content":"Hi"},{"role":"system","content":"Note"},{"role":"assistant","content":"Yes"}]}""")]
    [InlineData(WireFormat.Responses, """{"instructions":"Rules","input":[{"role":"user","content":"Hi"},{"role":"system","content":"Note"},{"role":"assistant","content":"Yes"}]}""")]
    [InlineData(WireFormat.Anthropic, """{"system":[{"type":"text","text":"Rules"},{"type":"text","text":"Note"}],"messages":[{"role":"user","content":[{"type":"text","text":"Hi"}]},{"role":"assistant","content":[{"type":"text","text":"Yes"}]}]}""")]
    [InlineData(WireFormat.Gemini, """{"systemInstruction":{"parts":[{"text":"Rules"},{"text":"Note"}]},"contents":[{"role":"user","parts":[{"text":"Hi"}]},{"role":"model","parts":[{"text":"Yes"}]}]}""")]
    [InlineData(WireFormat.Ollama, """{"messages":[{"role":"system","content":"Rules"},{"role":"user","content":"Hi"},{"role":"system","content":"Note"},{"role":"assistant","content":"Yes"}]}""")]
    public void System_text_and_roles_go_where_each_wire_expects_them(WireFormat wire, string expected) =>
        AssertJson(expected, JsonNode.Parse(new WireConverter(wire).ToJson([Message.User("Hi"), Message.System("Note"), Message.Assistant("Yes")], "Rules")));

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_reply_body_is_read_and_one_message_is_written_with_no_result_added(WireFormat wire)
    {
        var converter = new WireConverter(wire);
        Message reply = Assert.Single(converter.FromJson(Replies.Calls(wire)));
        Message again = Assert.Single(converter.FromJson(converter.ToJson(reply)));
        Assert.Equal((MessageRole.Assistant, "Let me look.", "PRIVATE thought", 2), (again.Role, again.Text, again.Reasoning(), again.ToolCalls.Count));
        Assert.Equal("sunny\nsunny", Assert.Single(converter.FromJson(converter.ToJson(Results(reply)))).Text);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void An_image_survives_and_so_do_a_bare_array_and_a_bare_message(WireFormat wire)
    {
        var converter = new WireConverter(wire);
        JsonNode list = JsonNode.Parse(converter.ToJson(Message.User("Look", Png))).AsObject().Single().Value;
        foreach (JsonNode json in (JsonNode[])[list, list[0]])
        {
            Message message = Assert.Single(converter.FromJson(json.ToJsonString()));
            Media image = Assert.IsType<Media>(message.Parts[1]);
            Assert.Equal(("Look", "image/png"), (message.Text, image.MediaType));
            Assert.Equal(Png.Data.ToArray(), image.Data.ToArray());
        }
    }

    [Fact]
    public void The_providers_limits_apply_and_placeholders_are_an_opt_in()
    {
        Assert.Equal("xai", Assert.Throws<ProviderException>(() => new WireConverter(WireFormat.ChatCompletions) { Provider = "xai" }.ToJson(Message.User(Pdf))).Provider);
        Assert.Contains("Not shown: the audio", new WireConverter(WireFormat.Anthropic) { MediaPlaceholders = true }.ToJson(Message.User(Wav)));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Anything_else_is_a_format_exception(WireFormat wire) =>
        Assert.All(["", "{", "{}", "[1]", """[{"role":"robot","content":"x"}]"""], json => Assert.Throws<FormatException>(() => new WireConverter(wire).FromJson(json)));
}
