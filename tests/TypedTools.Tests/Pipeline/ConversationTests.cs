namespace TypedTools.Tests.Pipeline;

public class ConversationTests
{
    [Theory]
    [InlineData("U C R A", true)]
    [InlineData("U C E A", false)]
    [InlineData("U C R A U A", false)]
    public void WasCalled_means_succeeded_in_this_turn(string history, bool expected) => Assert.Equal(expected, Parse(history).WasCalled("a"));

    [Theory]
    [InlineData("U A", true)]
    [InlineData("U C R A", false)]
    [InlineData("U C R A A", true)]
    public void NoToolsCalled_looks_at_the_latest_answer(string history, bool expected) => Assert.Equal(expected, Parse(history).NoToolsCalled);

    [Theory]
    [InlineData("U A", false)]
    [InlineData("U C R A U A", false)]
    [InlineData("U C R A U A U A", true)]
    public void NotCalledForTurns_needs_that_many_quiet_turns(string history, bool expected) => Assert.Equal(expected, Parse(history).NotCalledForTurns("a", 2));

    [Theory]
    [InlineData("U A", false)]
    [InlineData("U A U A", true)]
    [InlineData("U A U C R A", true)]
    [InlineData("U A U A U A", false)]
    [InlineData("U A U", false)]
    [InlineData("U A U A U", true)]
    [InlineData("U A U A U A U", false)]
    public void EveryMessages_fires_once_for_each_multiple_before_or_after_the_model(string history, bool expected) => Assert.Equal(expected, Parse(history).EveryMessages(4));

    [Theory]
    [InlineData("U A U A", false)]
    [InlineData("U A U A U A", true)]
    [InlineData("U A U A U A U A", false)]
    public void EveryTokens_counts_what_the_replies_cost(string history, bool expected) => Assert.Equal(expected, Parse(history).Reloaded().EveryTokens(250));

    [Theory]
    [InlineData("S U A U C R A", 4, "S U C R A")]
    [InlineData("U C R A U A", 4, "U A")]
    [InlineData("U C R C R A", 3, "U A")]
    [InlineData("U C R C R", 1, "U C R")]
    [InlineData("U A", 1, "U A")]
    [InlineData("C R C R", 1, "C R")]
    [InlineData("U A", 5, "U A")]
    public void Trim_never_parts_a_call_from_its_result(string history, int max, string expected) =>
        Assert.Equal(Parse(expected).History.Select(message => message.Role), Parse(history).Trim(max).History.Select(message => message.Role));

    [Fact]
    public void AppendToLastRequest_changes_only_the_last_request() =>
        Assert.Equal(["u", "a", "u\n\nmore", "a"], Parse("U A U A").AppendToLastRequest("more").History.Texts());

    [Fact]
    public void Text_is_never_an_earlier_turns_answer() => Assert.Equal("", Parse("U A U").Text);

    [Fact]
    public void Every_kind_of_part_survives_json()
    {
        var signature = new ProviderData("anthropic", """{"signature":"abc"}"""u8.ToArray());
        Media image = Media.Image(new byte[] { 0xFF, 0xD8, 0xFF, 0xE0 }, "image/jpeg");
        var original = new Conversation(
            Message.User("é \"quoted\" 😀", image),
            Message.Assistant(new ReasoningPart("hm") { ProviderData = signature }, new ProviderPart(signature), new ToolCall("1", "a", new byte[] { 0xC3 })),
            Message.Tool(new ToolResultPart("1", "a", ["text", image], isError: true)));

        Conversation copy = original.Reloaded();

        Assert.Equal(original.ToJson(), copy.ToJson());
        Assert.Equal("é \"quoted\" 😀", copy.History[0].Text);
        Assert.Equal(image.Data.ToArray(), ((Media)copy.Results()[0].Content[1]).Data.ToArray());
        Assert.Equal(signature.Json.ToArray(), copy.History[1].Parts[0].ProviderData.Json.ToArray());
    }

    [Theory]
    [InlineData("", "cannot be read")]
    [InlineData("[]", "cannot be read")]
    [InlineData("""{"version":1}""", "'history' is missing")]
    [InlineData("""{"version":1,"stopReason":"none","history":[{"from":0,"count":1}]}""", "range")]
    [InlineData("""{"version":2,"anything":true}""", "format version 2")]
    public void Damaged_or_newer_json_is_refused_with_the_cause(string json, string cause) =>
        Assert.Contains(cause, Assert.Throws<StoredFormatException>(() => Conversation.FromJson(json)).Message);

    private static Conversation Parse(string history) => new(history.Split(' ').Select(letter => letter switch
    {
        "S" => Message.System("s"),
        "U" => Message.User("u"),
        "A" => new Message(MessageRole.Assistant, "a") { Usage = new() { InputTokens = 100 } },
        "C" => Message.Assistant(new ToolCall("1", "a", "{}"u8.ToArray())),
        _ => Message.Tool(new ToolResultPart("1", "a", ["r"], isError: letter == "E")),
    }));
}
