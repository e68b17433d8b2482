namespace TypedTools.Providers;

/// <summary>
/// Takes <c>{"value":</c> and the closing brace off an answer as it streams, so that its pieces add up to what the
/// caller asked for.
/// </summary>
internal sealed class WrappedAnswer
{
    private const string Blanks = " \t\r\n";

    // A model can fall into writing blanks without end.
    private const int LongestHeld = 256;

    private Stage _stage;
    private string _held = "";

    private enum Stage
    {
        BeforeText,
        BeforeValue,
        InValue,

        /// <summary>The answer is not JSON, as a refusal is not, and passes unchanged.</summary>
        PlainText,
    }

    public string Unwrap(string piece)
    {
        ReadOnlySpan<char> text = piece;
        if (_stage == Stage.BeforeText)
        {
            ReadOnlySpan<char> start = text.TrimStart(Blanks);
            if (start.IsEmpty)
            {
                return "";
            }

            _stage = start[0] == '{' ? Stage.BeforeValue : Stage.PlainText;
        }

        if (_stage == Stage.PlainText)
        {
            return piece;
        }

        if (_stage == Stage.BeforeValue)
        {
            int colon = text.IndexOf(':');
            if (colon < 0)
            {
                return "";
            }

            _stage = Stage.InValue;
            text = text[(colon + 1)..];
        }

        return HoldBackClosingBrace(text);
    }

    /// <summary>A brace with nothing but blanks after it waits, since it may be the last one.</summary>
    private string HoldBackClosingBrace(ReadOnlySpan<char> text)
    {
        string pending = string.Concat(_held, text);
        ReadOnlySpan<char> trimmed = pending.AsSpan().TrimEnd(Blanks);
        int last = trimmed.Length - 1;
        bool holds = trimmed.EndsWith('}') && pending.Length - last <= LongestHeld;
        _held = holds ? pending[last..] : "";
        return pending[..^_held.Length];
    }
}
