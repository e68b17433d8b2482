namespace TypedTools.Generator.Tests;

public partial class FineTimeTests
{
    private const string Nines = "999999999999999999999999999999999999999999999999999999999999999999999999";

    [Theory]
    [InlineData("time", "14:30:00.123456789", "14:30:00.1234567")]
    [InlineData("time", "9:30:00.00000001", "09:30:00")]
    [InlineData("time", "23:59:59." + Nines, "23:59:59.9999999")]
    [InlineData("span", "01:30:00.123456789", "01:30:00.1234567")]
    [InlineData("span", "-2.01:30:00." + Nines, "-2.01:30:00.9999999")]
    [InlineData("span", "PT1.123456789S", "00:00:01.1234567")]
    [InlineData("span", "P1DT0." + Nines + "S", "1.00:00:00.9999999")]
    [InlineData("span", "PT0.50000000000000000000001H", "00:30:00")]
    [InlineData("moment", "2031-02-03T04:05:06.123456789Z", "2031-02-03T04:05:06.1234567Z")]
    [InlineData("moment", "9999-12-31 23:59:59." + Nines, "9999-12-31T23:59:59.9999999")]
    [InlineData("offset", "2031-02-03T04:05:06." + Nines + "+01:00", "2031-02-03T04:05:06.9999999+01:00")]
    [InlineData("date", "2031-02-03T00:00:00.00000000000000000000Z", "2031-02-03")]
    public async Task A_time_drops_what_is_finer_than_100_ns(string tool, string sent, string bound) =>
        Assert.Equal($"\"{bound}\"", await Times.Tools[tool].Answer($$"""{"x":"{{sent}}"}"""));

    [Fact]
    public async Task A_key_drops_it_too() =>
        Assert.Equal("""{"14:30:00.1234567":1}""", await Times.KeysTool.Answer("""{"x":{"14:30:00.123456789":1}}"""));

    [Theory]
    [InlineData("time", "14:30:00.123456789x")]
    [InlineData("time", "14:30:00.12345678x9")]
    [InlineData("time", "14:30.123456789")]
    [InlineData("span", "1.000000029:00:00")]
    [InlineData("span", "01:30:00.123456789.1")]
    [InlineData("span", "PT0." + Nines + "xS")]
    [InlineData("span", "PT" + Nines + "S")]
    [InlineData("offset", "2031-02-03T04:05:06." + Nines)]
    public async Task Many_decimals_do_not_hide_a_malformed_time(string tool, string sent) =>
        Assert.Contains("x: expected", await Times.Tools[tool].Refusal($$"""{"x":"{{sent}}"}"""));

    private static partial class Times
    {
        [Tool] private static TimeOnly Time(TimeOnly x) => x;
        [Tool] private static TimeSpan Span(TimeSpan x) => x;
        [Tool] private static DateTime Moment(DateTime x) => x;
        [Tool] private static DateTimeOffset Offset(DateTimeOffset x) => x;
        [Tool] private static DateOnly Date(DateOnly x) => x;
        [Tool] private static Dictionary<TimeOnly, int> Keys(Dictionary<TimeOnly, int> x) => x;
    }
}
