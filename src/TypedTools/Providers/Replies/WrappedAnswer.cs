namespace TypedTools.Providers;

/// <summary>Takes <c>{"value":</c> and the closing brace off an answer as it streams, so that its pieces add up to what the caller asked for.</summary>
internal sealed class WrappedAnswer
{
    private const string Blanks = " \t\r\n";

    private bool _isOpen;
    private bool _isInside;
    private bool _isPlain;
    private bool _holdsBrace;

    public string Unwrap(string piece)
    {
        ReadOnlySpan<char> text = piece;
        if (!_isOpen && text.TrimStart(Blanks) is [var first, ..])
        {
            // A refusal is not JSON.
            (_isOpen, _isPlain) = (true, first != '{');
        }

        if (_isPlain)
        {
            return piece;
        }

        if (!_isInside)
        {
            _isInside = text.Contains(':');
            text = _isInside ? text[(text.IndexOf(':') + 1)..] : default;
        }

        if (text.IsEmpty)
        {
            return "";
        }

        // A brace at the end of a piece waits, since it may be the last one.
        string held = _holdsBrace ? "}" : "";
        _holdsBrace = text[^1] == '}';
        return string.Concat(held, _holdsBrace ? text[..^1] : text);
    }
}
