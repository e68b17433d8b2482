using System.Globalization;

namespace TypedTools.Testing;

/// <summary>What an eval program's command line asks for.</summary>
internal sealed class EvalCommandLine
{
    public const string Help = """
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

    private readonly Queue<string> _unread;

    /// <exception cref="ArgumentException">An option is unknown, or its value is missing or bad.</exception>
    public EvalCommandLine(string[] args, EvalOptions defaults)
    {
        _unread = new Queue<string>(args);
        Options = defaults;
        while (_unread.TryDequeue(out string? flag))
        {
            Read(flag);
        }
    }

    public EvalOptions Options { get; private set; }

    public List<(string Path, Func<EvalReport, string> Render)> ReportFiles { get; } = [];

    public static bool AsksForHelp(string[] args) => args.Contains("--help") || args.Contains("-h");

    private static int ParseParallelism(string text)
    {
        if (!int.TryParse(text, CultureInfo.InvariantCulture, out int count) || count <= 0)
        {
            throw new ArgumentException("--parallel needs a whole number above zero.");
        }

        return count;
    }

    private void Read(string flag)
    {
        switch (flag)
        {
            case "--stop-on-failure":
                Options = Options with { StopOnFailure = true };
                break;
            case "--filter":
                string filter = TakeValue(flag);
                Options = Options with { Filter = filter };
                break;
            case "--parallel":
                string count = TakeValue(flag);
                Options = Options with { Parallelism = ParseParallelism(count) };
                break;
            case "--record":
                ReadRecordings(flag, RecordingMode.Record);
                break;
            case "--replay":
                ReadRecordings(flag, RecordingMode.Replay);
                break;
            case "--json":
                ReadReportFile(flag, report => report.ToJson());
                break;
            case "--html":
                ReadReportFile(flag, report => report.ToHtml());
                break;
            default:
                throw new ArgumentException($"'{flag}' is not an option.");
        }
    }

    private void ReadRecordings(string flag, RecordingMode mode)
    {
        string folder = TakeValue(flag);
        Options = Options with { Recordings = folder, Mode = mode };
    }

    private void ReadReportFile(string flag, Func<EvalReport, string> render)
    {
        string path = TakeValue(flag);
        ReportFiles.Add((path, render));
    }

    private string TakeValue(string flag)
    {
        string value = _unread.TryDequeue(out string? next) ? next : "";
        if (value.Length == 0 || value.StartsWith("--", StringComparison.Ordinal))
        {
            throw new ArgumentException($"{flag} needs a value.");
        }

        return value;
    }
}
