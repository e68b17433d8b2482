using System.Net;

namespace TypedTools.Testing;

/// <summary>
/// The report as one page. All text is encoded, and the page's policy would also block any script or request.
/// </summary>
internal static class HtmlReport
{
    private const string Headings =
        "<span>Result</span><span>Case</span><span>Time</span><span>Tokens</span><span>Cost</span>";

    public static string Render(EvalReport report)
    {
        string counts = EvalFormat.Counts(report);
        string totals = EvalFormat.Totals(report);
        string outcome = report.Failed > 0 ? "FAIL" : "PASS";
        string cases = string.Join('\n', report.Results.Select(Case));
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Evals: {counts}</title>
            <style>
            {HtmlStyle.Sheet}
            </style>
            </head>
            <body>
            <header><h1 class="{outcome}">{counts}</h1><p>{totals}</p></header>
            <main>
            <div class="head">{Headings}</div>
            {cases}
            </main>
            </body>
            </html>

            """;
    }

    private static string Case(EvalResult result)
    {
        string open = result.Outcome == EvalOutcome.Failed ? " open" : "";
        string cells = string.Concat(Cells(result).Select(cell => $"<span>{Encode(cell)}</span>"));
        IEnumerable<string> rows = Details(result)
            .Where(row => row.Html.Length > 0)
            .Select(row => $"<dt>{row.Label}</dt><dd>{row.Html}</dd>");
        string details = string.Concat(rows);
        return $"""
            <details{open}>
            <summary>{Badge(result.Outcome)}{cells}</summary>
            <dl>{details}</dl>
            </details>
            """;
    }

    private static string[] Cells(EvalResult result)
    {
        if (result.Outcome == EvalOutcome.Skipped)
        {
            return [result.Name];
        }

        string cost = result.Usage.Cost is { } known ? EvalFormat.Cost(known) : "-";
        return [result.Name, EvalFormat.Time(result.Duration), EvalFormat.Tokens(result.Usage.TotalTokens), cost];
    }

    private static (string Label, string Html)[] Details(EvalResult result) =>
    [
        ("Prompt", Block(result.Case.Prompt)),
        ("Calls", Block(string.Join('\n', result.Calls.Select(EvalFormat.Call)))),
        ("Answer", result.Conversation is { } answer ? Answer(answer) : ""),
        ("Error", result.Error is { } error ? Block(EvalFormat.Error(error)) : ""),
        ("Checks", string.Concat(result.Checks.Select(Check))),
    ];

    private static string Answer(Conversation answer) =>
        $"{Block(answer.Text)}<small>Stop reason: {answer.StopReason}</small>";

    private static string Check(EvalCheckResult check)
    {
        string badge = Badge(check.Passed ? EvalOutcome.Passed : EvalOutcome.Failed);
        string reason = check.Reason is null ? "" : $"<br><small>{Encode(check.Reason)}</small>";
        return $"<div>{badge} {Encode(check.Name)}{reason}</div>";
    }

    private static string Badge(EvalOutcome outcome)
    {
        string word = EvalFormat.Outcome(outcome);
        return $"""<b class="{word}">{word}</b>""";
    }

    private static string Block(string text) => text.Length == 0 ? "" : $"<pre>{Encode(text)}</pre>";

    private static string Encode(string text) => WebUtility.HtmlEncode(text);
}
