namespace TypedTools.Bridges.Tests;

public sealed class JsonInTextTests
{
    [Theory]
    [InlineData("[", "1,")]
    [InlineData("""{"a":[""", "1,")]
    [InlineData("[", "[1],")]
    [InlineData("[", "\"[\",")]
    public void Unclosed_brackets_do_not_make_a_text_be_read_again(string opening, string item)
    {
        byte[] text = Utf8(string.Concat([.. Enumerable.Repeat(opening, 30), .. Enumerable.Repeat(item, 10_000)]));

        JsonInText.Candidate onlyRead = Assert.Single(JsonInText.Candidates(text));

        Assert.InRange(onlyRead.Utf8.Length, text.Length - item.Length, text.Length);
    }

    [Theory]
    [InlineData("""[note: {"a":1}]""")]
    [InlineData("""{{"a":1}}""")]
    [InlineData("""[1, 2 {"a":1} [""")]
    public void Json_after_a_false_start_is_found(string text)
    {
        Assert.Equal("""{"a":1}""", Assert.Single(JsonInText.Containers(text)).GetRawText());
    }
}
