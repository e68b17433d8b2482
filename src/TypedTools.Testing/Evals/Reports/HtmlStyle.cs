namespace TypedTools.Testing;

/// <summary>The look of the <see cref="HtmlReport"/>.</summary>
internal static class HtmlStyle
{
    public const string Sheet = $$"""
        :root { color-scheme: light dark; {{Palette}} }
        body { font: 15px/1.5 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
        h1 { font-size: 1.5rem; margin: 0; }
        header p { margin: .2rem 0 1.5rem; color: var(--dim); }
        .head, summary { {{RowGrid}} padding: .55rem .5rem; }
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
        dl { {{DetailGrid}} margin: .25rem .5rem 1.25rem; align-items: baseline; }
        dd { margin: 0; white-space: pre-wrap; }
        pre { {{ScrollBox}} background: var(--soft); border-radius: 4px; font-size: .85rem; unicode-bidi: plaintext; }
        @media (max-width: 36rem) {
          .head, summary { grid-template-columns: 4.2rem 1fr 1fr 1fr; }
          .head > :nth-child(2), summary > :nth-child(2) { grid-column: 2 / -1; }
          .head > :nth-child(3), summary > :nth-child(3) { grid-column: 2; text-align: left; }
        }
        """;

    private const string Palette =
        "--line: light-dark(#d8dce1, #39404a); "
        + "--soft: light-dark(#f4f6f8, #1d2229); "
        + "--dim: light-dark(#57606a, #9aa4b0);";

    private const string RowGrid =
        "display: grid; grid-template-columns: 4.2rem minmax(0, 1fr) 5rem 5rem 7rem; gap: 0 .75rem;";

    private const string DetailGrid = "display: grid; grid-template-columns: 4.2rem minmax(0, 1fr); gap: .5rem .75rem;";

    private const string ScrollBox =
        "margin: 0; padding: .5rem .7rem; max-height: 22rem; overflow: auto; white-space: pre-wrap;";
}
