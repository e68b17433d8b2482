using System.Buffers;

namespace TypedTools.AspNetCore;

/// <summary>What a client may call a thread.</summary>
internal static class ThreadName
{
    private const int MaxLength = 200;

    // Servers decode or normalise these in a path, so a name that held one could be written and never read.
    private static readonly SearchValues<char> Forbidden = SearchValues.Create(['/', '\\', .. ControlCharacters()]);

    public static void RequireValid(string? name)
    {
        bool hasValidLength = name is { Length: > 0 and <= MaxLength };
        if (!hasValidLength || name is "." or ".." || name.AsSpan().ContainsAny(Forbidden))
        {
            throw RefusalException.BadRequest(
                $"A thread's name has 1 to {MaxLength} characters, "
                + "with no slash, backslash or control character, and is not '.' or '..'.");
        }
    }

    private static IEnumerable<char> ControlCharacters() => Enumerable.Range(0, 256)
        .Select(code => (char)code)
        .Where(char.IsControl);
}
