using System.Diagnostics;
using System.Text.Json;

namespace TypedTools.Benchmarks;

internal static class Readiness
{
    /// <summary>Times the making of the tools, and then lists each with its parameters, for comparison with the other program.</summary>
    public static void Report<TSchema>(Func<(string Name, TSchema Schema)[]> create, Func<TSchema, JsonElement> parse)
    {
        long start = Stopwatch.GetTimestamp();
        (string Name, TSchema Schema)[] tools = create();
        long nanoseconds = (long)Stopwatch.GetElapsedTime(start).TotalNanoseconds;

        Console.Error.Write(nanoseconds);
        foreach ((string name, TSchema schema) in tools.OrderBy(tool => tool.Name, StringComparer.Ordinal))
        {
            Console.WriteLine($"{name}({string.Join(',', parse(schema).GetProperty("properties").EnumerateObject().Select(parameter => parameter.Name))})");
        }
    }
}
