using static TypedTools.Testing.StoreChecks;

namespace TypedTools.Testing;

/// <summary>The rules of <see cref="IThreadCatalog"/>.</summary>
internal sealed class CatalogRules(IThreadCatalog store, IThreadStore replica)
{
    public StoreRule[] All =>
    [
        new StoreRule("A prefix is plain text, and ids are listed as given", ListsByPrefixAsync),
        new StoreRule("Loading or a refused append makes no thread", ListsOnlyWrittenThreadsAsync),
        new StoreRule("A long list has each id once, while its threads are deleted", ListsManyAsync),
        new StoreRule("A deleted thread is gone and starts again at version 0", DeletesAsync),
    ];

    private static void ExpectSameIds(IEnumerable<string> expected, IEnumerable<string> actual, string what) =>
        ExpectSame(expected.Order(StringComparer.Ordinal), actual.Order(StringComparer.Ordinal), what);

    private async Task ListsByPrefixAsync(string id)
    {
        string[] ids = [.. AwkwardTexts.Select(text => id + text)];
        foreach (string each in ids)
        {
            await AppendAsync(replica, each, version: 0, "1", "2").ConfigureAwait(false);
        }

        string longest = ids[^1];
        string[] prefixes = [.. ids, longest[..^1], longest[..150], id + "nothing"];
        foreach (string prefix in prefixes)
        {
            IEnumerable<string> matching = ids.Where(each => each.StartsWith(prefix, StringComparison.Ordinal));
            await ExpectListAsync(prefix, matching).ConfigureAwait(false);
        }

        bool isListed = await store.ListAsync().ContainsAsync(id).ConfigureAwait(false);
        Expect(isListed, "The list without a prefix lacks a thread.");
    }

    private async Task ListsOnlyWrittenThreadsAsync(string id)
    {
        await store.LoadAsync(id + "loaded", fromVersion: 0).ConfigureAwait(false);
        await store.AppendAsync(id + "refused", expectedVersion: 3, Entries("1")).ConfigureAwait(false);
        await ExpectListAsync(id).ConfigureAwait(false);
    }

    private async Task ListsManyAsync(string id)
    {
        string[] ids = [.. Enumerable.Range(0, 600).Select(number => id + number)];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = Racers };
        await Parallel
            .ForEachAsync(ids, parallel, (each, _) => new ValueTask(AppendAsync(store, each, version: 0, "1")))
            .ConfigureAwait(false);
        await ExpectListAsync(id, ids).ConfigureAwait(false);

        var listed = new List<string>();
        await foreach (string each in store.ListAsync(id).ConfigureAwait(false))
        {
            listed.Add(each);
            if (listed.Count % 20 == 1)
            {
                await store.DeleteAsync(each).ConfigureAwait(false);
            }
        }

        ExpectSameIds(ids, listed, "The list that was read while deleting");
    }

    private async Task DeletesAsync(string id)
    {
        string doomed = id + "*";
        string kept = id + "*kept";
        await AppendAsync(store, doomed, version: 0, "1", "2").ConfigureAwait(false);
        await AppendAsync(store, kept, version: 0, "3").ConfigureAwait(false);
        bool[] outcomes = await RaceAsync(_ => store.DeleteAsync(doomed)).ConfigureAwait(false);
        int deleted = outcomes.Count(true);
        Expect(deleted == 1, $"{deleted} of {Racers} deletes of one thread returned true.");
        await ExpectListAsync(id, kept).ConfigureAwait(false);
        await ExpectLogAsync(replica, kept, fromVersion: 0, "3").ConfigureAwait(false);

        bool appended = await replica.AppendAsync(doomed, expectedVersion: 2, Entries("4")).ConfigureAwait(false);
        Expect(!appended, "A deleted thread accepted an append at its old version.");
        await AppendAsync(replica, doomed, version: 0, "5").ConfigureAwait(false);
        await ExpectLogAsync(store, doomed, fromVersion: 0, "5").ConfigureAwait(false);
    }

    private async Task ExpectListAsync(string prefix, params IEnumerable<string> ids)
    {
        List<string> listed = await store.ListAsync(prefix).ToListAsync().ConfigureAwait(false);
        ExpectSameIds(ids, listed, $"The list for the prefix {Show(prefix)}");
    }
}
