using System.Globalization;
using System.Text;

namespace TypedTools.Testing;

/// <summary>The wording that all reports share, the same in every culture.</summary>
internal static class EvalFormat
{
    public static string Outcome(EvalOutcome outcome) => outcome switch
    {
        EvalOutcome.Passed => "PASS",
        EvalOutcome.Failed => "FAIL",
        _ => "SKIP",
    };

    public static string Time(TimeSpan time) => time.TotalSeconds.ToString("0.00 s", CultureInfo.InvariantCulture);

    public static string Tokens(long tokens) => tokens.ToString("N0", CultureInfo.InvariantCulture);

    public static string Cost(decimal cost) => cost.ToString("0.00#######", CultureInfo.InvariantCulture);

    public static string Spending(Usage usage)
    {
        string tokens = $"{Tokens(usage.TotalTokens)} tokens";
        return usage.Cost is { } cost ? $"{tokens}, cost {Cost(cost)}" : tokens;
    }

    public static string Counts(EvalReport report) =>
        $"{report.Passed} passed, {report.Failed} failed, {report.Skipped} skipped";

    public static string Totals(EvalReport report)
    {
        string totals = $"{Time(report.Duration)}, {Spending(report.Usage)}";
        return report.JudgeUsage == default ? totals : $"{totals}; judges: {Spending(report.JudgeUsage)}";
    }

    public static string Call(ToolCall call) => $"{call.Name} {Encoding.UTF8.GetString(call.Arguments.Span)}";

    public static string Check(EvalCheckResult check) =>
        check.Reason is null ? check.Name : $"{check.Name} - {check.Reason}";

    public static string Error(Exception exception)
    {
        string typeName = exception.GetType().ToString().Split('.')[^1];
        return $"{typeName}: {exception.Message}";
    }
}
