namespace TypedTools.Providers;

/// <summary>Joins the pieces of OpenRouter's <c>reasoning_details</c>. A signature holds only for the whole of its text.</summary>
internal sealed class ReasoningDetails
{
    private readonly List<PartDraft> _entries = [];

    public void Add(JsonTree piece, bool mayContinue)
    {
        string? field = TextField(piece);
        if (!mayContinue || field is null || _entries is not [.., { Data: { } last }] || TextField(last) != field
            || last["index"]?.ToString() != piece["index"]?.ToString() || last["signature"]?.Text is { Length: > 0 })
        {
            _entries.Add(new PartDraft(null) { Data = piece });
        }

        PartDraft entry = _entries[^1];
        entry.Append(field is null ? "" : piece[field]?.Text ?? "");
        entry.Keep("signature", piece["signature"]?.Text is { Length: > 0 } ? piece["signature"] : null);
    }

    public JsonTree ToTree() => JsonTree.Array([.. _entries.ConvertAll(static entry =>
    {
        if (TextField(entry.Data!) is { } field && entry.Text.Length > 0)
        {
            entry.Keep(field, entry.Text);
        }

        return entry.Data!;
    })]);

    private static string? TextField(JsonTree entry) => entry["type"]?.Text switch
    {
        "reasoning.text" => "text",
        "reasoning.summary" => "summary",
        _ => null,
    };
}
