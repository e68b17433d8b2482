using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace TypedTools.Benchmarks;

/// <summary>One Native AOT program of tests/TypedTools.AotBenchmarks, as each contender writes it.</summary>
/// <param name="program">The first part of the projects' names.</param>
/// <param name="timesItself">Whether it writes its nanoseconds to standard error. Otherwise it is timed from start to exit.</param>
/// <param name="contenders">The second part of each project's name.</param>
internal sealed class AotProgram(string program, bool timesItself, params Contender[] contenders)
{
    private const int Starts = 101;

    public static AotProgram[] All { get; } =
    [
        new("Tools", timesItself: true, Contender.TypedTools, Contender.ExtensionsAI),
        new("Loop", timesItself: false, Contender.TypedTools, Contender.ExtensionsAI, Contender.Floor),
    ];

    public string Name => $"aot/{program.ToLowerInvariant()}";

    public async Task CheckAsync()
    {
        List<string> answers = [];
        foreach (Contender contender in contenders)
        {
            string project = Path.Combine(Repository.Root, "tests", "TypedTools.AotBenchmarks", $"{program}.{contender}");
            Console.WriteLine($"Publishing {Path.GetFileName(project)}.");
            await RunAsync("dotnet", "publish", project, "--disable-build-servers", "-r", RuntimeInformation.RuntimeIdentifier, "-o", Repository.Artifacts);

            // The peer indents its results.
            answers.Add(string.Concat((await RunAsync(PathOf(contender))).Output.Where(character => !char.IsWhiteSpace(character))));
        }

        answers.ForEach(answer => Work.Expect(answers[0], answer));
    }

    public async Task ReportAsync()
    {
        // They take turns, so that a busy moment slows them all.
        List<double>[] times = [.. contenders.Select(_ => new List<double>())];
        for (int i = 0; i < Starts * contenders.Length; i++)
        {
            long start = Stopwatch.GetTimestamp();
            (_, string error) = await RunAsync(PathOf(contenders[i % contenders.Length]));
            times[i % contenders.Length].Add(timesItself ? double.Parse(error, CultureInfo.InvariantCulture) : Stopwatch.GetElapsedTime(start).TotalNanoseconds);
        }

        Figures[] figures = [.. contenders.Select((contender, i) => Figures.Of(times[i], new FileInfo(PathOf(contender)).Length))];
        Console.WriteLine(Figures.Heading("file size"));
        Console.WriteLine(string.Join('\n', figures.Select((each, i) => each.Line($"{Name}/{contenders[i]}", figures[0]))));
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
