using System.ComponentModel.DataAnnotations;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TypedTools.Generator.Tests;

/// <summary>Arguments as models really send them.</summary>
public partial class ArgumentTests
{
    public enum Speed { Slow, VeryFast, [System.Text.Json.Serialization.JsonStringEnumMemberName("A-")] Minus }

    [Flags]
    public enum Access { None = 0, Read = 1, Write = 2, Run = 4 }

    [Theory]
    [InlineData("int", "\"42\"", "42")]
    [InlineData("int", "42.0", "42")]
    [InlineData("int", "4.2e1", "42")]
    [InlineData("int", "\" -7 \"", "-7")]
    [InlineData("int", "-2147483648", "-2147483648")]
    [InlineData("ulong", "-0.0", "0")]
    [InlineData("ulong", "18446744073709551615", "18446744073709551615")]
    [InlineData("ulong", "9007199254740993.0", "9007199254740993")]
    [InlineData("big", "\"1e30\"", "1000000000000000000000000000000")]
    [InlineData("double", "\"1.5\"", "1.5")]
    [InlineData("decimal", "1.50", "1.50")]
    [InlineData("bool", "\"True\"", "true")]
    [InlineData("bool", "\"false\"", "false")]
    [InlineData("text", "12.50", "\"12.50\"")]
    [InlineData("text", "\"[1,2]\"", "\"[1,2]\"")]
    [InlineData("text", "\"\\u00e9\\ud83d\\ude00\\n\\u0001\"", "\"é😀\\n\\u0001\"")]
    [InlineData("speed", "\"VERY_FAST\"", "\"very_fast\"")]
    [InlineData("speed", "\"VeryFast\"", "\"very_fast\"")]
    [InlineData("access", "\"Read, run\"", "[\"read\",\"run\"]")]
    [InlineData("access", "[]", "[]")]
    [InlineData("guid", "\"123E4567E89B12D3A456426614174000\"", "\"123e4567-e89b-12d3-a456-426614174000\"")]
    [InlineData("moment", "\"2031-02-03T04:05:06Z\"", "\"2031-02-03T04:05:06Z\"")]
    [InlineData("moment", "\"2031-02-03 06:05:06.50+02:00\"", "\"2031-02-03T04:05:06.5Z\"")]
    [InlineData("moment", "\"2031-02-03\"", "\"2031-02-03T00:00:00\"")]
    [InlineData("offset", "\"2031-02-03t04:05:06-03:30\"", "\"2031-02-03T04:05:06-03:30\"")]
    [InlineData("date", "\"2031-02-03T00:00:00Z\"", "\"2031-02-03\"")]
    [InlineData("time", "\"9:30\"", "\"09:30:00\"")]
    [InlineData("span", "\"P1DT1H30M0.5S\"", "\"1.01:30:00.5000000\"")]
    [InlineData("bytes", "\"-_8\"", "\"+/8=\"")]
    [InlineData("bytes", "[1,2]", "\"AQI=\"")]
    [InlineData("ints", "\" [1,\\\"2\\\"] \"", "[1,2]")]
    [InlineData("line", "\"{\\\"SKU\\\":\\\"a\\\"}\"", "{\"sku\":\"a\",\"quantity\":1}")]
    [InlineData("line", "{\"quantity\":null,\"sku\":\"a\",\"Sku\":\"\\u0061\"}", "{\"sku\":\"a\",\"quantity\":1}")]
    [InlineData("map", "{\"1\":2,\"3\":4,\"03\":4.0}", "{\"1\":2,\"3\":4}")]
    [InlineData("node", "\"{\\\"a\\\": [1]}\"", "{\"a\":[1]}")]
    public void A_spelling_that_loses_nothing_is_accepted(string tool, string value, string bound) =>
        Assert.Equal($$"""{"x":{{bound}}}""", Takes.Tools[tool].NormalizeArguments($$"""{ "X" : {{value}} }""".Utf8()).Text());

    [Theory]
    [InlineData("int", "1.5", "an integer")]
    [InlineData("int", "1.0000000000000000000000000000000001", "an integer from -2147483648 to 2147483647")]
    [InlineData("int", "2147483648", "an integer from -2147483648 to 2147483647")]
    [InlineData("int", "null", "an integer")]
    [InlineData("int", "true", "an integer")]
    [InlineData("int", "\"\"", "an integer")]
    [InlineData("int", "\"1,000\"", "an integer")]
    [InlineData("ulong", "-1", "an integer from 0 to 18446744073709551615")]
    [InlineData("big", "1e999999999", "an integer of at most 4096 digits")]
    [InlineData("big", "1.5", "an integer of at most 4096 digits")]
    [InlineData("double", "\"NaN\"", "a number")]
    [InlineData("double", "1e999", "a number from -1.7976931348623157E+308 to 1.7976931348623157E+308")]
    [InlineData("bool", "1", "a boolean (true or false)")]
    [InlineData("text", "null", "a string")]
    [InlineData("text", "[\"a\"]", "a string")]
    [InlineData("text", "\"\\ud800\"", "a string without unpaired surrogates")]
    [InlineData("speed", "99", "one of \"slow\", \"very_fast\", \"A-\"")]
    [InlineData("speed", "1", "one of \"slow\", \"very_fast\", \"A-\"")]
    [InlineData("speed", "\"A\"", "one of \"slow\", \"very_fast\", \"A-\"")]
    [InlineData("access", "3", "an array of any of \"none\", \"read\", \"write\", \"run\"")]
    [InlineData("moment", "\"03/04/2031\"", "an ISO 8601 date and time such as \"2031-02-03T04:05:06Z\"")]
    [InlineData("offset", "\"2031-02-03T04:05:06\"", "an ISO 8601 date and time with an offset, such as \"2031-02-03T04:05:06+01:00\"")]
    [InlineData("date", "\"2031-02-03T10:00:00Z\"", "an ISO 8601 date such as \"2031-02-03\"")]
    [InlineData("span", "\"1:30\"", "a duration as [days.]hh:mm:ss, such as \"01:30:00\"")]
    [InlineData("span", "\"25:00:00\"", "a duration as [days.]hh:mm:ss, such as \"01:30:00\"")]
    [InlineData("span", "\"P1M\"", "a duration as [days.]hh:mm:ss, such as \"01:30:00\"")]
    [InlineData("link", "\"/etc/passwd\"", "an absolute URI such as \"https://example.com/page\"")]
    [InlineData("ints", "1", "an array")]
    [InlineData("ints", "\"\\\"[1]\\\"\"", "an array")]
    [InlineData("ints", "\"[1,\"", "an array")]
    [InlineData("node", "{\"a\":1,\"a\":2}", "JSON without repeated keys or unpaired surrogates")]
    public async Task Anything_else_is_refused_with_what_was_expected_and_what_came(string tool, string value, string expected) =>
        Assert.Equal($"Invalid arguments:\n- x: expected {expected}, got {value}", await Takes.Tools[tool].Refusal($$"""{"x":{{value}}}"""));

    [Fact]
    public async Task One_error_lists_every_problem_with_its_path()
    {
        Assert.Equal(
            "Invalid arguments:\n- nights: expected an integer, got \"few\"\n- room: is required; expected a string, got nothing",
            await Takes.BookTool.Refusal("""{"nights":"few"}"""));
        Assert.Equal(
            """
            Invalid arguments:
            - order.items[1].quantity: expected an integer from 1 to 9, got 0
            - order.items[2].sku: is required; expected a string, got nothing
            - order.items[3].colour: unknown name; the valid names are sku, quantity
            - order.items[3].quantity: expected an integer, got {}
            - order.items[4]: expected an object, got null
            - order.tags.a[0]: expected an integer, got false
            """,
            await Takes.PlaceTool.Refusal("""{"order":{"items":[{"sku":"a"},{"sku":"a","quantity":0},{},"{\"colour\":1,\"sku\":2,\"quantity\":{}}",null],"tags":{"a":[false]}}}"""));
    }

    [Fact]
    public async Task An_unknown_name_is_refused_and_does_not_run_with_the_default() =>
        Assert.Equal("Invalid arguments:\n- age: unknown name; the valid names are maxAge, tag", await Takes.LogsTool.Refusal("""{"age":1}"""));

    [Theory]
    [InlineData("logs", """{"maxAge":1,"max_age":2}""", "max_age: is given twice with different values, 1 and 2")]
    [InlineData("logs", """{"maxAge":null,"maxAge":2}""", "maxAge: is given twice with different values, null and 2")]
    [InlineData("map", """{"x":{"1":1,"2":2,"02":3}}""", "x.02: is given twice with different values, 2 and 3")]
    public async Task A_key_given_twice_with_different_values_is_refused(string tool, string arguments, string problem) =>
        Assert.Equal("Invalid arguments:\n- " + problem, await Takes.Tools[tool].Refusal(arguments));

    [Fact]
    public async Task Endless_repeats_of_a_key_are_refused_and_not_compared() =>
        Assert.Contains("is given more than once", await Takes.LogsTool.Refusal($"{{{string.Join(",", Enumerable.Repeat("\"maxAge\":1", 100_000))}}}"));

    [Theory]
    [InlineData("")]
    [InlineData(" null\n")]
    [InlineData("{ }")]
    [InlineData("\"{}\"")]
    [InlineData("""{"maxAge":null,"tag":null}""")]
    public async Task Absent_arguments_give_the_defaults(string arguments) => Assert.Equal("24 True", await Takes.LogsTool.Answer(arguments));

    [Theory]
    [InlineData("""{"tag":"hal""", "the JSON is cut off")]
    [InlineData("""{"maxAge":1""", "the JSON is cut off")]
    [InlineData("""{"maxAge":1,}""", "not valid JSON")]
    [InlineData("""{"maxAge":01}""", "not valid JSON")]
    [InlineData("{}{}", "not valid JSON")]
    [InlineData("[]", "expected an object, got []")]
    public async Task Broken_JSON_never_runs_the_tool_even_if_every_parameter_is_optional(string arguments, string problem) => Assert.Contains(problem, await Takes.LogsTool.Refusal(arguments));

    [Fact]
    public async Task The_error_stays_short_however_much_is_wrong()
    {
        string few = await Takes.IntsTool.Refusal($$"""{"x":[{{string.Join(",", Enumerable.Repeat($"\"{new string('a', 10_000)}\"", 25))}}]}""");
        string many = await Takes.IntsTool.Refusal($$"""{"x":[{{string.Join(",", Enumerable.Repeat("null", 100_000))}}]}""");

        Assert.EndsWith("\n- and 15 more", few);
        Assert.EndsWith("\n- and at least 990 more", many);
        Assert.InRange(few.Length, 0, 1200);
    }

    [Fact]
    public async Task Arguments_past_the_limits_are_refused_with_the_limit()
    {
        static string Chain(int depth) => string.Concat(Enumerable.Repeat("{\"x\":", depth)) + "null" + new string('}', depth);

        Assert.Equal("Done.", await Takes.ChainTool.Answer(Chain(128)));
        Assert.Contains("deeper than the limit of 128 levels", await Takes.ChainTool.Refusal(Chain(129)));
        Assert.Contains("deeper than the limit of 128 levels", await Takes.NodeTool.Refusal(Chain(100_000)));
        Assert.Contains("the limit is 16777216", await Takes.TextTool.Refusal($$"""{"x":"{{new string('a', 16 << 20)}}"}"""));
    }

    [Fact]
    public async Task A_constructor_that_refuses_its_arguments_gives_an_error_with_the_path() =>
        Assert.Equal("Invalid arguments:\n- x[1]: Ends too soon.", await Takes.PeriodsTool.Refusal("""{"x":[{"from":1,"to":2},{"from":2,"to":1}]}"""));

    [Theory]
    [InlineData("""{"line":{"sku":"a","quantity":9}}""", true)]
    [InlineData("""{"LINE":{"sku":"a","Quantity":"9"}}""", true)]
    [InlineData("""{"line":"{\"sku\":\"a\",\"quantity\":9.0}"}""", true)]
    [InlineData("""{"line":{"sku":"a"},"force":"TRUE"}""", true)]
    [InlineData("""{"line":{"sku":"a"}}""", false)]
    public void No_spelling_slips_past_an_approval_rule(string arguments, bool needsApproval)
    {
        Tool guarded = Takes.SendTool.WithApproval(bound =>
            (bound.TryGetProperty("line", out JsonElement line) && line.ValueKind == JsonValueKind.Object && line.TryGetProperty("quantity", out JsonElement quantity) && quantity.GetRawText() == "9")
            || bound.GetProperty("force").ValueKind == JsonValueKind.True);

        Assert.Equal(needsApproval, guarded.NeedsApproval(arguments.Utf8()));
    }

    [Fact]
    public void A_repeated_key_cannot_hide_from_the_approval_rule_of_a_tool_made_from_a_schema() =>
        Assert.True(Tool.FromSchema("pay", "", "{}".Utf8()).WithApproval(bound => bound.GetProperty("sum").GetInt32() > 5).NeedsApproval("""{"sum":9,"sum":1}""".Utf8()));

    private sealed record Line(string Sku, [Range(1, 9)] int Quantity = 1);

    private sealed record Order(List<Line> Items, Dictionary<string, int[]> Tags);

    private sealed record Link(Link? X, int Depth = 0);

    private sealed class Period(int from, int to)
    {
        public int From { get; } = from;

        public int To { get; } = to >= from ? to : throw new ArgumentException("Ends too soon.");
    }

    private static partial class Takes
    {
        [Tool] private static void Int(int x) { }
        [Tool] private static void Ulong(ulong x) { }
        [Tool] private static void Big(BigInteger x) { }
        [Tool] private static void Double(double x) { }
        [Tool] private static void Decimal(decimal x) { }
        [Tool] private static void Bool(bool x) { }
        [Tool] private static void Text(string x) { }
        [Tool] private static void Speed(Speed x) { }
        [Tool] private static void Access(Access x) { }
        [Tool] private static void Guid(Guid x) { }
        [Tool] private static void Link(Uri x) { }
        [Tool] private static void Moment(DateTime x) { }
        [Tool] private static void Offset(DateTimeOffset x) { }
        [Tool] private static void Date(DateOnly x) { }
        [Tool] private static void Time(TimeOnly x) { }
        [Tool] private static void Span(TimeSpan x) { }
        [Tool] private static void Bytes(byte[] x) { }
        [Tool] private static void Ints(int[] x) { }
        [Tool] private static void Line(Line x) { }
        [Tool] private static void Map(Dictionary<int, int> x) { }
        [Tool] private static void Node(JsonObject x) { }
        [Tool] private static void Chain(Link? x) { }
        [Tool] private static void Periods(Period[] x) { }
        [Tool] private static void Book(string room, int nights) { }
        [Tool] private static void Place(Order order) { }
        [Tool] private static void Send(Line line, bool force = false) { }
        [Tool] private static string Logs(int maxAge = 24, string? tag = null) => $"{maxAge} {tag is null}";
    }
}
