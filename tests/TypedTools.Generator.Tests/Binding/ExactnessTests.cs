using System.ComponentModel.DataAnnotations;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace TypedTools.Generator.Tests;

public partial class ExactnessTests
{
    [Theory]
    [InlineData("money", "1e-28", "0.0000000000000000000000000001")]
    [InlineData("money", "1250e-2", "12.50")]
    [InlineData("money", "1.5E+3", "1500")]
    [InlineData("money", "-7.9228162514264337593543950335", "-7.9228162514264337593543950335")]
    [InlineData("money", "79228162514264337593543950335", "79228162514264337593543950335")]
    [InlineData("money", "1.50000000000000000000000000000000000", "1.5000000000000000000000000000")]
    [InlineData("money", "0e5", "0")]
    [InlineData("real", "5e-324", "5E-324")]
    [InlineData("real", "0.0e-999", "0")]
    [InlineData("whole", "0e-7", "0")]
    public async Task A_number_that_fits_arrives_as_it_was_sent(string tool, string sent, string bound) =>
        Assert.Equal(bound, await Exact.Tools[tool].Answer($$"""{"x":{{sent}}}"""));

    [Theory]
    [InlineData("money", "1e-40", "at most 28 digits")]
    [InlineData("money", "15e-29", "at most 28 digits")]
    [InlineData("money", "99.999999999999999999999999999999", "at most 28 digits")]
    [InlineData("money", "\"1.00000000000000000000000000000000001\"", "at most 28 digits")]
    [InlineData("money", "7922816251426433759354395033.55", "at most 28 digits")]
    [InlineData("real", "1e-400", "too small")]
    [InlineData("small", "0.00000001", "too small")]
    [InlineData("whole", "1.000000000000000000000000000000000000000000000000001", "an integer")]
    [InlineData("whole", "1e-400", "an integer")]
    [InlineData("big", "1e-40", "an integer")]
    [InlineData("big", "0.05", "an integer")]
    [InlineData("big", "15e-1", "an integer")]
    public async Task A_number_is_never_rounded_to_a_decimal_an_integer_or_zero(string tool, string sent, string expected) =>
        Assert.Contains(expected, await Exact.Tools[tool].Refusal($$"""{"x":{{sent}}}"""));

    [Fact]
    public async Task Numbers_in_a_node_keep_every_digit() =>
        Assert.Equal("[9007199254740993.25,9007199254740993.25,9007199254740993]", await Exact.NodesTool.Answer(""));

    [Fact]
    public async Task A_string_that_is_too_long_is_not_matched_against_its_pattern()
    {
        string error = await Exact.CodeTool.Refusal($$"""{"x":"{{new string('a', 80)}}!"}""");

        Assert.DoesNotContain("took too long", error);
    }

    [Fact]
    public async Task A_name_that_is_not_Unicode_ends_the_search_for_a_discriminator() =>
        Assert.Equal(
            "Invalid arguments:\n- x.\\ud800: expected a name without unpaired surrogates",
            await Exact.ChainTool.Refusal("""{"x":{"\ud800":1,"\ud801":1,"$type":"link"}}"""));

    [Fact]
    public async Task Late_discriminators_cannot_multiply_the_work_without_limit()
    {
        static string Nest(int size) => """{"x":""" + string.Concat(Enumerable.Repeat("""{"next":""", 100))
            + $$"""{"$type":"link","note":"{{new string('n', size)}}"}""" + string.Concat(Enumerable.Repeat(""","$type":"link"}""", 100)) + "}";

        Assert.Equal("Done.", await Exact.ChainTool.Answer(Nest(100_000)));
        Assert.Contains("expected \"$type\" as the first key", await Exact.ChainTool.Refusal(Nest(4_000_000)));
    }

    [JsonDerivedType(typeof(Link), "link")]
    private abstract record Part;

    private sealed record Link(Part Next = null, string Note = null) : Part;

    private static partial class Exact
    {
        [Tool] private static decimal Money(decimal x) => x;
        [Tool] private static double Real(double x) => x;
        [Tool] private static Half Small(Half x) => x;
        [Tool] private static int Whole(int x) => x;
        [Tool] private static BigInteger Big(BigInteger x) => x;
        [Tool] private static JsonArray Nodes() => new(JsonSerializer.Deserialize<JsonNode>("9007199254740993.25"), 9007199254740993.25m, 9007199254740993);
        [Tool] private static void Code([RegularExpression("(a+)+b?c?"), MaxLength(8)] string x) { }
        [Tool] private static void Chain(Part x) { }
    }
}
