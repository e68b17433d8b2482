namespace TypedTools.Generator.Tests;

/// <summary>Enums of 64 bits, in a project that checks for overflow.</summary>
public class WideEnumTests
{
    private static readonly Lazy<ToolSet> Tools = new(() => new Project("""
        public enum Low : ulong { One = 1 }
        public enum High : ulong { One = 1, Top = ulong.MaxValue }
        public enum Signed : long { One = 1 }
        [Flags] public enum Bits : ulong { One = 1, Two = 2, Top = 1UL << 63 }
        public static partial class T
        {
            const ulong Large = (1UL << 63) + 5;
            [Tool] static (Low, High, Low?, Signed) Values() => ((Low)Large, (High)Large, (Low)ulong.MaxValue, (Signed)(-5));
            [Tool] static Bits[] Flags() => [(Bits)Large, Bits.One | Bits.Top];
            [Tool] static Dictionary<Low, int> Keys() => new() { [(Low)Large] = 1, [Low.One] = 2 };
            [Tool] static Low Defaulted(Low x = (Low)Large) => x;
            [Tool] static ulong Partly(Bits x = (Bits)9, Bits y = (Bits)((1UL << 63) | 4)) => (ulong)x;
            [Tool] static ulong[] Named(High x = High.Top, Bits y = Bits.Top) => [(ulong)x, (ulong)y];
        }
        """).Tools());

    [Theory]
    [InlineData(
        "values",
        """{"item1":9223372036854775813,"item2":9223372036854775813,"item3":18446744073709551615,"item4":-5}""")]
    [InlineData("flags", """[9223372036854775813,"one, top"]""")]
    [InlineData("keys", """{"9223372036854775813":1,"one":2}""")]
    [InlineData("defaulted", "9223372036854775813")]
    public async Task A_value_with_no_name_is_written_as_its_exact_number(string tool, string expected) =>
        Assert.Equal(expected, await Tools.Value[tool].Answer(""));

    [Fact]
    public void A_default_with_no_name_is_shown_as_its_exact_number() =>
        Assert.Equal("""{"x":9223372036854775813}""", Tools.Value["defaulted"].NormalizeArguments("{}".Utf8()).Text());

    [Fact]
    public async Task A_default_with_unnamed_flags_is_shown_whole_and_is_not_stated()
    {
        Tool tool = Tools.Value["partly"];

        Assert.Equal("9", await tool.Answer("{}"));
        Assert.Equal("""{"x":["one",8],"y":["top",4]}""", tool.NormalizeArguments("{}".Utf8()).Text());
        Assert.DoesNotContain("default", tool.Schema.Text());
        Assert.Contains("\"default\":[\"top\"]", Tools.Value["named"].Property("y"));
    }

    [Theory]
    [InlineData("{}", "[18446744073709551615,9223372036854775808]")]
    [InlineData("""{"x":"top","y":["top","two"]}""", "[18446744073709551615,9223372036854775810]")]
    public async Task A_named_value_in_the_top_half_is_read_exactly(string arguments, string expected) =>
        Assert.Equal(expected, await Tools.Value["named"].Answer(arguments));

    [Fact]
    public async Task Sets_of_flags_that_share_a_hash_code_are_spread()
    {
        // A bit and its twin in the upper half cancel out in the hash code.
        IEnumerable<int> bits = Enumerable.Range(0, 11);
        string members = string.Concat(bits.Select(bit => $"B{bit} = 0x1_0000_0001L << {bit}, "));
        Tool tool = new Project($$"""
            [Flags] public enum Twins : long { {{members}} }
            public static partial class T { [Tool] static int Count(HashSet<Twins> x) => x.Count; }
            """).Tools()[0];
        IEnumerable<IEnumerable<string>> items = Enumerable.Range(0, 2048)
            .Select(value => bits.Where(bit => (value & (1 << bit)) != 0).Select(bit => $"b{bit}"));

        Assert.Equal("2048", await tool.Answer(System.Text.Json.JsonSerializer.Serialize(new { x = items })));
    }
}
