namespace TypedTools.Providers;

/// <summary>
/// Joins the pieces of OpenRouter's <c>reasoning_details</c>. A signature holds only for the whole of its text.
/// </summary>
internal sealed class ReasoningDetails
{
    private readonly List<PartDraft> _entries = [];

    public void Add(JsonTree piece, bool mayContinue)
    {
        string? field = TextField(piece);
        if (!mayContinue || !ContinuesLast(piece, field))
        {
            _entries.Add(new PartDraft(kind: null) { Data = piece });
        }

        PartDraft entry = _entries[^1];
        if (field is not null && piece[field]?.Text is { } text)
        {
            entry.Append(text);
        }

        if (IsSigned(piece))
        {
            entry.Keep("signature", piece["signature"]);
        }
    }

    public JsonTree ToTree()
    {
        JsonTree details = JsonTree.Array();
        foreach (PartDraft entry in _entries)
        {
            JsonTree detail = entry.Data!;
            if (TextField(detail) is { } field && entry.Text is { Length: > 0 } text)
            {
                detail[field] = text;
            }

            details.Items.Add(detail);
        }

        return details;
    }

    private static bool IsSigned(JsonTree entry) => entry["signature"]?.Text is { Length: > 0 };

    private static string? TextField(JsonTree entry) => entry["type"]?.Text switch
    {
        "reasoning.text" => "text",
        "reasoning.summary" => "summary",
        _ => null,
    };

    private bool ContinuesLast(JsonTree piece, string? field)
    {
        if (field is null || _entries is not [.., { Data: { } last }])
        {
            return false;
        }

        return TextField(last) == field
            && last["index"]?.ToString() == piece["index"]?.ToString()
            && !IsSigned(last);
    }
}
