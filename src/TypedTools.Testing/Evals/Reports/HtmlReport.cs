using System.Net;

namespace TypedTools.Testing;

/// <summary>The report as one page. All text is encoded, and the page's policy would also block any script or request.</summary>
internal static class HtmlReport
{
    private const string Style = """
        :root { color-scheme: light dark; --line: light-dark(#d8dce1, #39404a); --soft: light-dark(#f4f6f8, #1d2229); --dim: light-dark(#57606a, #9aa4b0); }
        body { font: 15px/1.5 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
        h1 { font-size: 1.5rem; margin: 0; }
        header p { margin: .2rem 0 1.5rem; color: var(--dim); }
        .head, summary { display: grid; grid-template-columns: 4.2rem minmax(0, 1fr) 5rem 5rem 7rem; gap: 0 .75rem; padding: .55rem .5rem; }
        .head, dt, small { color: var(--dim); font-size: .85rem; }
        .head > :nth-child(n+3), summary > :nth-child(n+3) { text-align: right; font-variant-numeric: tabular-nums; }
        details { border-top: 1px solid var(--line); overflow-wrap: anywhere; }
        summary { cursor: pointer; }
        summary:hover { background: var(--soft); }
        summary b::before { content: "\25B8\A0"; color: var(--dim); }
        [open] summary b::before { content: "\25BE\A0"; }
        .PASS { color: light-dark(#17753a, #56d37a); }
        .FAIL { color: light-dark(#c0212f, #ff8580); }
        .SKIP { color: var(--dim); }
        dl { display: grid; grid-template-columns: 4.2rem minmax(0, 1fr); gap: .5rem .75rem; margin: .25rem .5rem 1.25rem; align-items: baseline; }
        dd { margin: 0; white-space: pre-wrap; }
        pre { margin: 0; padding: .5rem .7rem; max-height: 22rem; overflow: auto; white-space: pre-wrap; background: var(--soft); border-radius: 4px; font-size: .85rem; unicode-bidi: plaintext; }
        @media (max-width: 36rem) {
          .head, summary { grid-template-columns: 4.2rem 1fr 1fr 1fr; }
          .head > :nth-child(2), summary > :nth-child(2) { grid-column: 2 / -1; }
          .head > :nth-child(3), summary > :nth-child(3) { grid-column: 2; text-align: left; }
        }
        """;

    public static string Render(EvalReport report) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>Evals: {EvalFormat.Counts(report)}</title>
        <style>
        {Style}
        </style>
        </head>
        <body>
        <header><h1 class="{(report.Failed > 0 ? "FAIL" : "PASS")}">{EvalFormat.Counts(report)}</h1><p>{EvalFormat.Totals(report)}</p></header>
        <main>
        <div class="head"><span>Result</span><span>Case</span><span>Time</span><span>Tokens</span><span>Cost</span></div>
        {string.Join('\n', report.Results.Select(Case))}
        </main>
        </body>
        </html>

        """;

    private static string Case(EvalResult result)
    {
        string outcome = EvalFormat.Outcome(result.Outcome);
        string[] cells = result.Outcome == EvalOutcome.Skipped
            ? [result.Name]
            : [result.Name, EvalFormat.Time(result.Duration), EvalFormat.Tokens(result.Usage.TotalTokens), result.Usage.Cost is { } cost ? EvalFormat.Cost(cost) : "-"];
        return $"""
            <details{(result.Outcome == EvalOutcome.Failed ? " open" : "")}>
            <summary><b class="{outcome}">{outcome}</b>{string.Concat(cells.Select(cell => $"<span>{Encode(cell)}</span>"))}</summary>
            <dl>{string.Concat(Details(result).Where(row => row.Html.Length > 0).Select(row => $"<dt>{row.Label}</dt><dd>{row.Html}</dd>"))}</dl>
            </details>
            """;
    }

    private static (string Label, string Html)[] Details(EvalResult result) =>
    [
        ("Prompt", Block(result.Case.Prompt)),
        ("Calls", Block(string.Join('\n', result.Calls.Select(EvalFormat.Call)))),
        ("Answer", result.Conversation is { } answer ? $"{Block(answer.Text)}<small>Stop reason: {answer.StopReason}</small>" : ""),
        ("Error", result.Error is { } error ? Block(EvalFormat.Error(error)) : ""),
        ("Checks", string.Concat(result.Checks.Select(Check))),
    ];

    private static string Check(EvalCheckResult check)
    {
        string outcome = EvalFormat.Outcome(check.Passed ? EvalOutcome.Passed : EvalOutcome.Failed);
        return $"""<div><b class="{outcome}">{outcome}</b> {Encode(check.Name)}{(check.Reason is null ? "" : $"<br><small>{Encode(check.Reason)}</small>")}</div>""";
    }

    private static string Block(string text) => text.Length == 0 ? "" : $"<pre>{Encode(text)}</pre>";

    private static string Encode(string text) => WebUtility.HtmlEncode(text);
}
