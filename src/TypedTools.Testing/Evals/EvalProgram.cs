using System.Globalization;

namespace TypedTools.Testing;

/// <summary>The entry point of a console program that runs suites.</summary>
public static class EvalProgram
{
    private const string Help = """
        Options:
          --filter <text>     Run only the cases whose suite/case name contains the text.
          --stop-on-failure   Start no more cases once one has failed.
          --parallel <n>      Run this many cases at once.
          --record <folder>   Ask the providers, and record each case in the folder.
          --replay <folder>   Answer from the recordings in the folder, with no key or network.
          --json <file>       Write the report as JSON.
          --html <file>       Write the report as one HTML page.
          --help              Show this.
        """;

    /// <inheritdoc cref="RunAsync(string[], IEnumerable{EvalSuite}, EvalOptions?, CancellationToken)"/>
    public static Task<int> RunAsync(string[] args, EvalSuite suite, EvalOptions? options = null, CancellationToken cancellationToken = default) =>
        RunAsync(args, [suite], options, cancellationToken);

    /// <summary>Runs cases as the command line says, and prints progress and a report to <see cref="EvalOptions.Progress"/> or the console.</summary>
    /// <returns>The exit code: 0 if all passed, 1 if a case failed, and 2 for a bad command line or a report that could not be written.</returns>
    public static async Task<int> RunAsync(string[] args, IEnumerable<EvalSuite> suites, EvalOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(args);
        ArgumentNullException.ThrowIfNull(suites);
        TextWriter output = options?.Progress ?? Console.Out;
        TextWriter errors = options?.Progress ?? Console.Error;
        if (args.Contains("--help") || args.Contains("-h"))
        {
            await output.WriteLineAsync(Help).ConfigureAwait(false);
            return 0;
        }

        List<(string Path, Func<EvalReport, string> Render)> files = [];
        EvalRunner runner;
        try
        {
            runner = new(suites, Parse(new(args), (options ?? new()) with { Progress = output }, files));
        }
        catch (ArgumentException exception)
        {
            await errors.WriteLineAsync($"{exception.Message}\n\n{Help}").ConfigureAwait(false);
            return 2;
        }

        EvalReport report = await runner.RunAsync(cancellationToken).ConfigureAwait(false);
        await output.WriteLineAsync("\n" + TextReport.Conclusion(report)).ConfigureAwait(false);
        int code = report.Failed > 0 ? 1 : 0;
        foreach ((string path, Func<EvalReport, string> render) in files)
        {
            try
            {
                new FileInfo(path).Directory?.Create();
                await File.WriteAllBytesAsync(path, System.Text.Encoding.UTF8.GetBytes(render(report)), cancellationToken).ConfigureAwait(false);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                await errors.WriteLineAsync($"The report '{path}' could not be written: {exception.Message}").ConfigureAwait(false);
                code = 2;
            }
        }

        return code;
    }

    private static EvalOptions Parse(Queue<string> args, EvalOptions options, List<(string, Func<EvalReport, string>)> files)
    {
        while (args.TryDequeue(out string? flag))
        {
            switch (flag)
            {
                case "--json":
                    files.Add((Value(flag), report => report.ToJson()));
                    break;
                case "--html":
                    files.Add((Value(flag), report => report.ToHtml()));
                    break;
                default:
                    options = Apply(flag);
                    break;
            }
        }

        return options;

        EvalOptions Apply(string flag) => flag switch
        {
            "--filter" => options with { Filter = Value(flag) },
            "--stop-on-failure" => options with { StopOnFailure = true },
            "--parallel" => int.TryParse(Value(flag), CultureInfo.InvariantCulture, out int count) && count > 0
                ? options with { Parallelism = count }
                : throw new ArgumentException("--parallel needs a whole number above zero."),
            "--record" => options with { Recordings = Value(flag), Mode = RecordingMode.Record },
            "--replay" => options with { Recordings = Value(flag), Mode = RecordingMode.Replay },
            _ => throw new ArgumentException($"'{flag}' is not an option."),
        };

        string Value(string flag) => args.TryDequeue(out string? value) && value.Length > 0 && !value.StartsWith("--", StringComparison.Ordinal)
            ? value
            : throw new ArgumentException($"{flag} needs a value.");
    }
}
