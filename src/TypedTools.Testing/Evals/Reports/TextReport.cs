using System.Text;

namespace TypedTools.Testing;

/// <summary>The report for a console or a test's failure message.</summary>
internal static class TextReport
{
    private const int LongestAnswer = 400;

    public static string Row(EvalResult result)
    {
        string row = $"{EvalFormat.Outcome(result.Outcome)} {result.Name}";
        if (result.Outcome == EvalOutcome.Skipped)
        {
            return row;
        }

        return $"{row} ({EvalFormat.Time(result.Duration)}, {EvalFormat.Spending(result.Usage)})";
    }

    /// <summary>Why each failed case failed, and then the totals.</summary>
    public static string Conclusion(EvalReport report)
    {
        var text = new StringBuilder();
        foreach (EvalResult result in report.Results.Where(result => result.Outcome == EvalOutcome.Failed))
        {
            text.Append(result.Name).Append('\n');
            foreach (EvalCheckResult check in result.Checks.Where(check => !check.Passed))
            {
                Detail(text, "failed", EvalFormat.Check(check));
            }

            if (result.Error is { } error)
            {
                Detail(text, "error", EvalFormat.Error(error));
            }

            if (result.Conversation is { Text: string answer } conversation)
            {
                string shown = answer.Length > LongestAnswer ? answer[..LongestAnswer] + "..." : answer;
                Detail(text, $"answer ({conversation.StopReason})", shown);
            }

            text.Append('\n');
        }

        return $"{text}{EvalFormat.Counts(report)} in {EvalFormat.Totals(report)}";
    }

    private static void Detail(StringBuilder text, string label, string detail)
    {
        string indented = detail.ReplaceLineEndings("\n    ");
        text.Append("  ").Append(label).Append(": ");
        text.AppendJoin("", indented.Select(Harmless));
        text.Append('\n');
    }

    // A model's text must not move the cursor or recolour the terminal.
    private static char Harmless(char symbol) =>
        char.IsControl(symbol) && symbol is not ('\n' or '\t') ? '\uFFFD' : symbol;
}
