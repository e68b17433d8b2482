using System.Text;

namespace TypedTools.Testing;

/// <summary>The entry point of a console program that runs suites.</summary>
public static class EvalProgram
{
    private const int Success = 0;
    private const int CaseFailed = 1;
    private const int ProgramFailed = 2;

    /// <inheritdoc cref="RunAsync(string[], IEnumerable{EvalSuite}, EvalOptions?, CancellationToken)"/>
    public static Task<int> RunAsync(
        string[] args,
        EvalSuite suite,
        EvalOptions? options = null,
        CancellationToken cancellationToken = default) =>
        RunAsync(args, [suite], options, cancellationToken);

    /// <summary>
    /// Runs cases as the command line says, and prints progress and a report to <see cref="EvalOptions.Progress"/> or
    /// the console.
    /// </summary>
    /// <returns>
    /// The exit code: 0 if all passed, 1 if a case failed,
    /// and 2 for a bad command line or a report that could not be written.
    /// </returns>
    public static async Task<int> RunAsync(
        string[] args,
        IEnumerable<EvalSuite> suites,
        EvalOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(args);
        ArgumentNullException.ThrowIfNull(suites);
        TextWriter output = options?.Progress ?? Console.Out;
        TextWriter errors = options?.Progress ?? Console.Error;
        if (EvalCommandLine.AsksForHelp(args))
        {
            await output.WriteLineAsync(EvalCommandLine.Help).ConfigureAwait(false);
            return Success;
        }

        EvalCommandLine commandLine;
        EvalRunner runner;
        try
        {
            options ??= new EvalOptions();
            commandLine = new EvalCommandLine(args, options with { Progress = output });
            runner = new EvalRunner(suites, commandLine.Options);
        }
        catch (ArgumentException exception)
        {
            await errors.WriteLineAsync($"{exception.Message}\n\n{EvalCommandLine.Help}").ConfigureAwait(false);
            return ProgramFailed;
        }

        EvalReport report = await runner.RunAsync(cancellationToken).ConfigureAwait(false);
        await output.WriteLineAsync("\n" + TextReport.Conclusion(report)).ConfigureAwait(false);
        int exitCode = report.Failed > 0 ? CaseFailed : Success;
        foreach ((string path, Func<EvalReport, string> render) in commandLine.ReportFiles)
        {
            try
            {
                new FileInfo(path).Directory?.Create();
                byte[] content = Encoding.UTF8.GetBytes(render(report));
                await File.WriteAllBytesAsync(path, content, cancellationToken).ConfigureAwait(false);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                string message = $"The report '{path}' could not be written: {exception.Message}";
                await errors.WriteLineAsync(message).ConfigureAwait(false);
                exitCode = ProgramFailed;
            }
        }

        return exitCode;
    }
}
