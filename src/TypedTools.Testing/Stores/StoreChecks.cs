using System.Text;

namespace TypedTools.Testing;

/// <summary>What the checks of the store contract share.</summary>
internal static class StoreChecks
{
    public const int Racers = 16;

    private const int CharactersShown = 70;
    private const int TextsShown = 6;

    /// <summary>Texts that databases reject, cut short, treat as patterns or take for one another.</summary>
    public static string[] AwkwardTexts { get; } =
    [
        "", " ", "a", "A", "a ", "a\0", "a\0b", "a\0c",
        "\u00e9", "e\u0301", "\ud800", "\ud801", "\udc00", "\ufffd", "\uffff", "\ud83d", "\ud83d\ude00",
        "?", "*", "%", "_", "[a]", "\\", "%0041", "%0020", "#", "!", "~", "\x7f",
        "{a}", "a:b", "a/b", "../a", "'", "\"", "a\r\nb",
        "1", "01", "1.0",
        LongText + "a", LongText + "b", LongText + "\0",
    ];

    // Too varied to compress into an index entry.
    private static string LongText =>
        string.Join('.', Enumerable.Range(1, 1500).Select(number => number * 2654435761L % 1000003));

    public static void Expect(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new StoreContractException(otherwise);
        }
    }

    public static void ExpectSame(IEnumerable<string> expected, IEnumerable<string> actual, string what)
    {
        string[] wanted = [.. expected];
        string[] found = [.. actual];
        Expect(wanted.SequenceEqual(found), $"{what} should be {Show(wanted)} but is {Show(found)}.");
    }

    /// <summary>
    /// Starts <see cref="Racers"/> attempts at once, on pool threads so that a synchronous store races too.
    /// </summary>
    public static Task<T[]> RaceAsync<T>(Func<int, ValueTask<T>> attempt) =>
        Task.WhenAll(Enumerable.Range(0, Racers).Select(racer => Task.Run(() => attempt(racer).AsTask())));

    public static ReadOnlyMemory<byte>[] Entries(params IEnumerable<string> json) =>
        [.. json.Select(text => new ReadOnlyMemory<byte>(Encoding.UTF8.GetBytes(text)))];

    public static async Task AppendAsync(IThreadStore store, string id, long version, params IEnumerable<string> json)
    {
        bool appended = await store.AppendAsync(id, version, Entries(json)).ConfigureAwait(false);
        Expect(appended, $"An append to {Show(id)} at its version, {version}, was refused.");
    }

    public static async Task ExpectLogAsync(
        IThreadStore store,
        string id,
        long fromVersion,
        params IEnumerable<string> json)
    {
        IReadOnlyList<ReadOnlyMemory<byte>> entries = await store.LoadAsync(id, fromVersion).ConfigureAwait(false);
        IEnumerable<string> loaded = entries.Select(entry => Encoding.UTF8.GetString(entry.Span));
        ExpectSame(json, loaded, $"The log of {Show(id)} after version {fromVersion}");
    }

    public static string Show(string text)
    {
        string shown = string.Concat(text.Take(CharactersShown).Select(Printable));
        return text.Length > CharactersShown ? $"'{shown}...'" : $"'{shown}'";
    }

    private static string Show(string[] texts)
    {
        string shown = string.Join(", ", texts.Take(TextsShown).Select(Show));
        int hidden = texts.Length - TextsShown;
        return hidden > 0 ? $"[{shown}, and {hidden} more]" : $"[{shown}]";
    }

    private static string Printable(char unit) => unit is >= ' ' and <= '~' ? unit.ToString() : $"\\u{(int)unit:x4}";
}
