using static TypedTools.Testing.StoreChecks;

namespace TypedTools.Testing;

/// <summary>The rules of <see cref="IThreadStore"/>.</summary>
internal sealed class LogRules(IThreadStore store, IThreadStore replica)
{
    public StoreRule[] All =>
    [
        new StoreRule("An unknown thread is empty", id => ExpectLogAsync(store, id, fromVersion: 0)),
        new StoreRule("Entries load in order from any version", LoadsInOrderAsync),
        new StoreRule("An append at another version writes nothing", RefusesOtherVersionsAsync),
        new StoreRule("Entries come back byte for byte", KeepsBytesAsync),
        new StoreRule("The caller may reuse its buffer after an append", CopiesEntriesAsync),
        new StoreRule("One of several racing appends wins, whole", OneRacerWinsAsync),
        new StoreRule("A reader never sees part of an append", AppendsAtomicallyAsync),
        new StoreRule("Any text is an id of its own", KeepsIdsApartAsync),
    ];

    private async Task LoadsInOrderAsync(string id)
    {
        string[] entries = [.. Enumerable.Range(0, 1200).Select(number => $"[{number}]")];
        await AppendAsync(store, id, version: 0, entries[..1]).ConfigureAwait(false);
        await AppendAsync(replica, id, version: 1, entries[1..12]).ConfigureAwait(false);
        await AppendAsync(store, id, version: 12, entries[12..]).ConfigureAwait(false);
        int[] versions = [0, 1, 5, 12, 1199, 1200, 5000];
        foreach (int version in versions)
        {
            await ExpectLogAsync(replica, id, version, entries.Skip(version)).ConfigureAwait(false);
        }
    }

    private async Task RefusesOtherVersionsAsync(string id)
    {
        bool appended = await store.AppendAsync(id, expectedVersion: 1, Entries("0")).ConfigureAwait(false);
        Expect(!appended, "An unknown thread accepted an append at version 1.");

        await AppendAsync(store, id, version: 0, "1", "2").ConfigureAwait(false);
        long[] wrongVersions = [0, 1, 3, (1L << 32) + 2];
        foreach (long version in wrongVersions)
        {
            appended = await replica.AppendAsync(id, version, Entries("3", "4")).ConfigureAwait(false);
            Expect(!appended, $"A thread at version 2 accepted an append at version {version}.");
        }

        await ExpectLogAsync(store, id, fromVersion: 0, "1", "2").ConfigureAwait(false);
    }

    private async Task KeepsBytesAsync(string id)
    {
        string large = new('x', 2_000_000);
        string[] entries =
        [
            """{ "b": 1.0,  "a": "\u0000\ud800", "a": 1e2 }""",
            "\"\u00e9\ud83d\ude00\"",
            "{}",
            "{}",
            "1.50",
            $"\"{large}\"",
        ];
        await AppendAsync(store, id, version: 0, entries).ConfigureAwait(false);
        await ExpectLogAsync(replica, id, fromVersion: 0, entries).ConfigureAwait(false);
    }

    private async Task CopiesEntriesAsync(string id)
    {
        byte[] buffer = [.. "[123]"u8];
        await store.AppendAsync(id, expectedVersion: 0, [buffer.AsMemory(1, 3)]).ConfigureAwait(false);
        Array.Fill(buffer, (byte)'9');
        await ExpectLogAsync(store, id, fromVersion: 0, "123").ConfigureAwait(false);
    }

    private async Task OneRacerWinsAsync(string id)
    {
        var log = new List<string>();
        for (int round = 0; round < 10; round++)
        {
            bool[] won = await RaceAsync(TryAppendAsync).ConfigureAwait(false);
            int winners = won.Count(true);
            Expect(winners == 1, $"{winners} of {Racers} appends at version {log.Count} succeeded.");
            log.AddRange(Written(Array.IndexOf(won, true)));
        }

        await ExpectLogAsync(store, id, fromVersion: 0, log).ConfigureAwait(false);

        ValueTask<bool> TryAppendAsync(int racer)
        {
            IThreadStore own = racer % 2 == 0 ? store : replica;
            return own.AppendAsync(id, log.Count, Entries(Written(racer)));
        }

        static IEnumerable<string> Written(int racer) =>
            Enumerable.Range(0, 1 + (racer % 3)).Select(part => $"[{racer},{part}]");
    }

    private async Task AppendsAtomicallyAsync(string id)
    {
        const int Size = 10;
        for (int version = 0; version < 20 * Size; version += Size)
        {
            Task writing = Task.Run(() => AppendAsync(store, id, version, Enumerable.Repeat("{}", Size)));
            int seen;
            do
            {
                await Task.Yield();
                IReadOnlyList<ReadOnlyMemory<byte>> loaded = await replica.LoadAsync(id, version).ConfigureAwait(false);
                seen = loaded.Count;
            }
            while (seen == 0 && !writing.IsCompleted);

            await writing.ConfigureAwait(false);
            Expect(seen is 0 or Size, $"A load saw {seen} entries of an append of {Size}.");
        }
    }

    private async Task KeepsIdsApartAsync(string id)
    {
        foreach ((int number, string text) in AwkwardTexts.Index())
        {
            await AppendAsync(store, id + text, version: 0, $"[{number}]").ConfigureAwait(false);
        }

        foreach ((int number, string text) in AwkwardTexts.Index())
        {
            await ExpectLogAsync(replica, id + text, fromVersion: 0, $"[{number}]").ConfigureAwait(false);
        }

        // The empty id cannot be made unique, so an earlier check may have used it.
        IReadOnlyList<ReadOnlyMemory<byte>> earlier = await store.LoadAsync("", fromVersion: 0).ConfigureAwait(false);
        int version = earlier.Count;
        await AppendAsync(store, "", version, $"\"{id}\"").ConfigureAwait(false);
        await ExpectLogAsync(replica, "", version, $"\"{id}\"").ConfigureAwait(false);
    }
}
