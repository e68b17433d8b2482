namespace TypedTools.Benchmarks;

/// <summary>What one row measured.</summary>
/// <param name="Nanoseconds">The median time.</param>
/// <param name="Spread">The standard deviation of the times, over their mean.</param>
/// <param name="Bytes">The bytes allocated, or the size of a program.</param>
internal sealed record Figures(double Nanoseconds, double Spread, long Bytes)
{
    public static string Heading(string bytes) => $"\n{"",-36}{"median",10}{"spread",8}{"ratio",9}{bytes,14}{"ratio",9}";

    public static Figures Of(IReadOnlyList<double> nanoseconds, long bytes)
    {
        double mean = nanoseconds.Average();
        return new(nanoseconds.Order().ElementAt(nanoseconds.Count / 2), Math.Sqrt(nanoseconds.Average(each => (each - mean) * (each - mean))) / mean, bytes);
    }

    public string Line(string name, Figures first) =>
        $"{name,-36}{Time(),10}{Spread,8:0%}{Nanoseconds / first.Nanoseconds,8:F2}x{Bytes,12:N0} B{(double)Bytes / first.Bytes,8:F2}x";

    private string Time() => Nanoseconds switch
    {
        < 1e3 => $"{Nanoseconds:F0} ns",
        < 1e6 => $"{Nanoseconds / 1e3:F2} us",
        _ => $"{Nanoseconds / 1e6:F2} ms",
    };
}
