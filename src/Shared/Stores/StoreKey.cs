using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;

namespace TypedTools.Stores;

/// <summary>
/// Any text as printable ASCII that a database keeps and compares exactly. Stored data depends on this mapping.
/// </summary>
/// <param name="Escaped">
/// The whole text, with <c>%XXXX</c> for each UTF-16 unit that is not plain.
/// A prefix of the text escapes to a prefix of this.
/// </param>
internal readonly record struct StoreKey(string Escaped)
{
    /// <summary>How many ids a store reads at a time while it lists.</summary>
    public const int PageSize = 500;

    private const int MaxPlainLength = 200;
    private const int EscapeDigits = 4;
    private const char FirstPrintable = '!';
    private const char LastPrintable = '~';
    private const char AfterPrintable = '\x7f';

    private static readonly SearchValues<char> Plain = SearchValues.Create([.. PlainCharacters()]);

    /// <summary>
    /// Reads up to <see cref="PageSize"/> keys whose <see cref="Value"/> is at least <paramref name="from"/> and less
    /// than <paramref name="before"/>, in order.
    /// </summary>
    public delegate ValueTask<List<StoreKey>> PageReader(
        string from,
        string before,
        CancellationToken cancellationToken);

    /// <summary>What goes in an index. Indexes limit a key's length, so a long text ends in its hash.</summary>
    public string Value { get; } = Escaped.Length <= MaxPlainLength ? Escaped : Shorten(Escaped);

    public static StoreKey From(string text, [CallerArgumentExpression(nameof(text))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(text, name);
        if (!text.AsSpan().ContainsAnyExcept(Plain))
        {
            return new StoreKey(text);
        }

        var escaped = new StringBuilder();
        foreach (char unit in text)
        {
            if (Plain.Contains(unit))
            {
                escaped.Append(unit);
            }
            else
            {
                escaped.Append(CultureInfo.InvariantCulture, $"%{(int)unit:X4}");
            }
        }

        return new StoreKey(escaped.ToString());
    }

    /// <summary>
    /// Lists page by page, so that no connection is held while the caller works, and the caller may delete as it goes.
    /// </summary>
    public static async IAsyncEnumerable<string> ListAsync(
        string prefix,
        PageReader read,
        [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        string wanted = From(prefix).Escaped;
        string from = wanted[..Math.Min(wanted.Length, MaxPlainLength)];
        string before = from + AfterPrintable;
        List<StoreKey> page;
        do
        {
            page = await read(from, before, cancellationToken).ConfigureAwait(false);
            foreach (StoreKey key in page)
            {
                if (key.Escaped.StartsWith(wanted, StringComparison.Ordinal))
                {
                    yield return key.ToText();
                }

                // The least key that sorts after this one.
                from = key.Value + FirstPrintable;
            }
        }
        while (page.Count == PageSize);
    }

    private static IEnumerable<char> PlainCharacters() => Enumerable
        .Range(FirstPrintable, LastPrintable - FirstPrintable + 1)
        .Select(code => (char)code)
        .Except("%#");

    private static string Shorten(string escaped)
    {
        string hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(escaped)));
        return $"{escaped.AsSpan(0, MaxPlainLength)}#{hash}";
    }

    private string ToText()
    {
        var text = new StringBuilder(Escaped.Length);
        int next = 0;
        while (next < Escaped.Length)
        {
            if (Escaped[next] == '%')
            {
                ReadOnlySpan<char> digits = Escaped.AsSpan(next + 1, EscapeDigits);
                text.Append((char)ushort.Parse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture));
                next += 1 + EscapeDigits;
            }
            else
            {
                text.Append(Escaped[next]);
                next++;
            }
        }

        return text.ToString();
    }
}
