using System.Collections.Immutable;
using System.ComponentModel.DataAnnotations;

namespace TypedTools.Generator.Tests;

public partial class ValidationTests
{
    [Theory]
    [InlineData("size", "50", "900", "an integer from 1 to 50")]
    [InlineData("small", "255", "0", "an integer that is greater than 0 and at most 1000")]
    [InlineData("price", "0.01", "0.009", "a number from 0.01 to 99.5")]
    [InlineData("share", "0.1", "1", "a number that is at least 0.1 and less than 1")]
    [InlineData("positive", "null", "-1", "an integer that is at least 0")]
    [InlineData("name", "\"😀😀😀\"", "\"abcd\"", "a string of 2 to 3 characters")]
    [InlineData("items", "[1]", "[]", "an array of at least 1 item")]
    [InlineData("pair", "[1,2]", "[1]", "an array of exactly 2 items")]
    [InlineData("map", "{}", "{\"a\":1,\"b\":2}", "an object of at most 1 key")]
    [InlineData("code", "\"b\"", "\"ab\"", "a string that matches ^(?:a|b)$")]
    [InlineData("unit", "\"kg\"", "\"g\"", "one of \"kg\", \"lb\"")]
    [InlineData("level", "null", "3", "one of 1, 2")]
    [InlineData("day", "\"monday\"", "\"sunday\"", "anything but \"sunday\"")]
    [InlineData("mail", "\"a@example.com\"", "\"a.example.com\"", "an email address")]
    [InlineData("site", "\"https://example.com\"", "\"example com\"", "a URL that starts with https://, http:// or ftp://")]
    [InlineData("title", "\"a\"", "\"\"", "a string that is not blank")]
    [InlineData("count", "0", "null", "an integer")]
    public async Task A_constraint_is_in_the_schema_and_is_enforced(string name, string good, string bad, string expected)
    {
        Tool tool = Rules.Tools[name];
        Json.Schema.JsonSchema schema = Schemas.Load(tool.Schema);

        Assert.True(schema.Accepts($$"""{"x":{{good}}}"""));
        Assert.Equal("Done.", await tool.Answer($$"""{"x":{{good}}}"""));
        Assert.False(schema.Accepts($$"""{"x":{{bad}}}"""));
        Assert.Equal($"Invalid arguments:\n- x: expected {expected}, got {bad}", await tool.Refusal($$"""{"x":{{bad}}}"""));
    }

    [Fact]
    public async Task A_value_of_the_wrong_type_or_no_value_is_one_problem_whatever_its_constraints()
    {
        foreach (Tool tool in Rules.Tools)
        {
            Assert.Equal(2, (await tool.Refusal(tool.Name == "map" ? """{"x":1}""" : """{"x":{}}""")).Split('\n').Length);
            Assert.InRange((await tool.InvokeAsync(default)).Text.Split('\n').Length, 1, 2);
        }
    }

    [Fact]
    public async Task A_pattern_that_backtracks_without_end_times_out_once() =>
        Assert.Equal(
            "Invalid arguments:\n- x[0].text: expected a string that matches ^(?:(\\w+\\s?)+!)$, but the check took too long",
            await Rules.SlowTool.Refusal($$"""{"x":[{{string.Join(",", Enumerable.Repeat($$"""{"text":"{{new string('a', 60)}}?!"}""", 1000))}}]}"""));

    private sealed record Words([property: RegularExpression(@"(\w+\s?)+!", MatchTimeoutInMilliseconds = 20)] string Text);

    private static partial class Rules
    {
        [Tool] private static void Size([Range(1, 50)] int x) { }
        [Tool] private static void Small([Range(0, 1000, MinimumIsExclusive = true)] byte x) { }
        [Tool] private static void Price([Range(typeof(decimal), "0.01", "99.5")] decimal x) { }
        [Tool] private static void Share([Range(0.1, 1, MaximumIsExclusive = true)] float x) { }
        [Tool] private static void Positive([Range(0, double.MaxValue)] long? x) { }
        [Tool] private static void Name([StringLength(3, MinimumLength = 2)] string x) { }
        [Tool] private static void Items([MinLength(1)] List<int> x) { }
        [Tool] private static void Pair([Length(2, 2)] ImmutableArray<int> x) { }
        [Tool] private static void Map([MaxLength(1)] IReadOnlyDictionary<string, int> x) { }
        [Tool] private static void Code([RegularExpression("a|b")] string x) { }
        [Tool] private static void Unit([AllowedValues("kg", "lb")] string x = "kg") { }
        [Tool] private static void Level([AllowedValues(1, 2, null)] int? x) { }
        [Tool] private static void Day([DeniedValues(DayOfWeek.Sunday)] DayOfWeek x) { }
        [Tool] private static void Mail([EmailAddress] string x) { }
        [Tool] private static void Site([Url] string? x) { }
        [Tool] private static void Title([Required] string? x) { }
        [Tool] private static void Count([Required, Range(0, 1)] int? x) { }
        [Tool] private static void Slow(Words[] x) { }
    }
}
