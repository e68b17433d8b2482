using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace TypedTools.Benchmarks;

/// <summary>One Native AOT program of tests/TypedTools.AotBenchmarks, written on TypedTools and on Microsoft.Extensions.AI.</summary>
/// <param name="program">The first part of the two projects' names.</param>
/// <param name="timesItself">Whether it writes its nanoseconds to standard error. Otherwise it is timed from start to exit.</param>
internal sealed class AotPair(string program, bool timesItself)
{
    private const int Starts = 101;

    private static readonly Contender[] Contenders = [Contender.TypedTools, Contender.ExtensionsAI];

    public static AotPair[] All { get; } = [new("Tools", timesItself: true), new("Loop", timesItself: false)];

    public string Name => $"aot/{program.ToLowerInvariant()}";

    public async Task CheckAsync()
    {
        List<string> answers = [];
        foreach (Contender contender in Contenders)
        {
            string project = Path.Combine(Repository.Root, "tests", "TypedTools.AotBenchmarks", $"{program}.{contender}");
            Console.WriteLine($"Publishing {Path.GetFileName(project)}.");
            await RunAsync("dotnet", "publish", project, "--disable-build-servers", "-r", RuntimeInformation.RuntimeIdentifier, "-o", Repository.Artifacts);

            // The peer indents its results.
            answers.Add(string.Concat((await RunAsync(PathOf(contender))).Output.Where(character => !char.IsWhiteSpace(character))));
        }

        Work.Expect(answers[0], answers[1]);
    }

    public async Task ReportAsync()
    {
        // The two take turns, so that a busy moment slows both.
        List<double>[] times = [[], []];
        for (int i = 0; i < Starts * 2; i++)
        {
            long start = Stopwatch.GetTimestamp();
            (_, string error) = await RunAsync(PathOf(Contenders[i % 2]));
            times[i % 2].Add(timesItself ? double.Parse(error, CultureInfo.InvariantCulture) : Stopwatch.GetElapsedTime(start).TotalNanoseconds);
        }

        Figures[] figures = [.. Contenders.Select((contender, i) => Figures.Of(times[i], new FileInfo(PathOf(contender)).Length))];
        Console.WriteLine(Figures.Heading("file size"));
        Console.WriteLine(string.Join('\n', figures.Select((each, i) => each.Line($"{Name}/{Contenders[i]}", figures[0]))));
    }

    private static async Task<(string Output, string Error)> RunAsync(string file, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(file, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        string[] text = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? (text[0], text[1]) : throw new InvalidDataException($"{file} exited with {process.ExitCode}:\n{text[0]}{text[1]}");
    }

    private string PathOf(Contender contender) => Path.Combine(Repository.Artifacts, $"{program}.{contender}{(OperatingSystem.IsWindows() ? ".exe" : "")}");
}
