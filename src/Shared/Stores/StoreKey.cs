using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;

namespace TypedTools.Stores;

/// <summary>Any text as printable ASCII that a database keeps and compares exactly. Stored data depends on this mapping.</summary>
/// <param name="Escaped">The whole text, with <c>%XXXX</c> for each UTF-16 unit that is not plain. A prefix of the text escapes to a prefix of this.</param>
internal readonly record struct StoreKey(string Escaped)
{
    /// <summary>How many ids a store reads at a time while it lists.</summary>
    public const int PageSize = 500;

    private const int MaxPlainLength = 200;

    private static readonly SearchValues<char> Plain = SearchValues.Create([.. Enumerable.Range('!', '~' - '!' + 1).Select(code => (char)code).Except("%#")]);

    /// <summary>Reads up to <see cref="PageSize"/> keys whose <see cref="Value"/> is at least <paramref name="from"/> and less than <paramref name="before"/>, in order.</summary>
    public delegate ValueTask<List<StoreKey>> PageReader(string from, string before, CancellationToken cancellationToken);

    /// <summary>What goes in an index. Indexes limit a key's length, so a long text ends in its hash.</summary>
    public string Value { get; } = Escaped.Length <= MaxPlainLength
        ? Escaped
        : $"{Escaped.AsSpan(0, MaxPlainLength)}#{Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(Escaped)))}";

    public static StoreKey From(string text, [CallerArgumentExpression(nameof(text))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(text, name);
        if (!text.AsSpan().ContainsAnyExcept(Plain))
        {
            return new(text);
        }

        var escaped = new StringBuilder();
        foreach (char unit in text)
        {
            _ = Plain.Contains(unit) ? escaped.Append(unit) : escaped.Append(CultureInfo.InvariantCulture, $"%{(int)unit:X4}");
        }

        return new(escaped.ToString());
    }

    /// <summary>Lists page by page, so that no connection is held while the caller works, and the caller may delete as it goes.</summary>
    public static async IAsyncEnumerable<string> ListAsync(string prefix, PageReader read, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        string wanted = From(prefix).Escaped;
        string from = wanted[..Math.Min(wanted.Length, MaxPlainLength)];
        string before = from + '\x7f';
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

                from = key.Value + '!';
            }
        }
        while (page.Count == PageSize);
    }

    private string ToText()
    {
        var text = new StringBuilder(Escaped.Length);
        for (int i = 0; i < Escaped.Length; i += Escaped[i] == '%' ? 5 : 1)
        {
            text.Append(Escaped[i] == '%' ? (char)ushort.Parse(Escaped.AsSpan(i + 1, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture) : Escaped[i]);
        }

        return text.ToString();
    }
}
