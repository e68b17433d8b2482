namespace TypedTools.Providers;

/// <summary>Takes <c>{"value":</c> and the closing brace off an answer as it streams, so that its pieces add up to what the caller asked for.</summary>
internal sealed class WrappedAnswer
{
    private const string Blanks = " \t\r\n";

    // A model can fall into writing blanks without end.
    private const int LongestHeld = 256;

    private bool _isOpen;
    private bool _isInside;
    private bool _isPlain;
    private string _held = "";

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

        // A brace with nothing but blanks after it waits, since it may be the last one.
        string pending = string.Concat(_held, text);
        int end = pending.AsSpan().TrimEnd(Blanks) is [.. var before, '}'] ? before.Length : pending.Length;
        _held = end < pending.Length && pending.Length - end <= LongestHeld ? pending[end..] : "";
        return pending[..^_held.Length];
    }
}
