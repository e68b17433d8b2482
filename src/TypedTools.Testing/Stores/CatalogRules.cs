using static TypedTools.Testing.StoreRule;

namespace TypedTools.Testing;

/// <summary>The rules of <see cref="IThreadCatalog"/>.</summary>
internal sealed class CatalogRules(IThreadCatalog store, IThreadStore replica)
{
    public StoreRule[] All =>
    [
        new("A prefix is plain text, and ids are listed as given", ListsByPrefixAsync),
        new("Loading or a refused append makes no thread", ListsOnlyWrittenThreadsAsync),
        new("A long list has each id once, while its threads are deleted", ListsManyAsync),
        new("A deleted thread is gone and starts again at version 0", DeletesAsync),
    ];

    private async Task ListsByPrefixAsync(string id)
    {
        string[] ids = [.. AwkwardTexts.Select(text => id + text)];
        foreach (string each in ids)
        {
            await AppendAsync(replica, each, 0, "1", "2").ConfigureAwait(false);
        }

        foreach (string prefix in ids.Concat([ids[^1][..^1], ids[^1][..150], id + "nothing"]))
        {
            await ExpectListAsync(prefix, ids.Where(each => each.StartsWith(prefix, StringComparison.Ordinal))).ConfigureAwait(false);
        }

        Expect(await store.ListAsync().ContainsAsync(id).ConfigureAwait(false), "The list without a prefix lacks a thread.");
    }

    private async Task ListsOnlyWrittenThreadsAsync(string id)
    {
        await store.LoadAsync(id + "loaded", 0).ConfigureAwait(false);
        await store.AppendAsync(id + "refused", 3, Entries("1")).ConfigureAwait(false);
        await ExpectListAsync(id).ConfigureAwait(false);
    }

    private async Task ListsManyAsync(string id)
    {
        string[] ids = [.. Enumerable.Range(0, 600).Select(number => id + number)];
        await Parallel.ForEachAsync(ids, new ParallelOptions { MaxDegreeOfParallelism = Racers }, (each, _) => new(AppendAsync(store, each, 0, "1"))).ConfigureAwait(false);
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

        ExpectSame(ids.Order(StringComparer.Ordinal), listed.Order(StringComparer.Ordinal), "The list that was read while deleting");
    }

    private async Task DeletesAsync(string id)
    {
        await AppendAsync(store, id + "*", 0, "1", "2").ConfigureAwait(false);
        await AppendAsync(store, id + "*kept", 0, "3").ConfigureAwait(false);
        int deleted = (await RaceAsync(_ => store.DeleteAsync(id + "*")).ConfigureAwait(false)).Count(true);
        Expect(deleted == 1, $"{deleted} of {Racers} deletes of one thread returned true.");
        await ExpectListAsync(id, id + "*kept").ConfigureAwait(false);
        await ExpectLogAsync(replica, id + "*kept", 0, "3").ConfigureAwait(false);

        Expect(!await replica.AppendAsync(id + "*", 2, Entries("4")).ConfigureAwait(false), "A deleted thread accepted an append at its old version.");
        await AppendAsync(replica, id + "*", 0, "5").ConfigureAwait(false);
        await ExpectLogAsync(store, id + "*", 0, "5").ConfigureAwait(false);
    }

    private async Task ExpectListAsync(string prefix, params IEnumerable<string> ids) => ExpectSame(
        ids.Order(StringComparer.Ordinal),
        (await store.ListAsync(prefix).ToListAsync().ConfigureAwait(false)).Order(StringComparer.Ordinal),
        $"The list for the prefix {Show(prefix)}");
}
