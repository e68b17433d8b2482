using static TypedTools.Testing.StoreRule;

namespace TypedTools.Testing;

/// <summary>The rules of <see cref="IBudgetStore"/>.</summary>
internal sealed class BudgetRules(IBudgetStore store, IBudgetStore replica)
{
    public StoreRule[] All =>
    [
        new("A new total is zero", key => ExpectSpentAsync(key, 0)),
        new("A total may reach its limit and not pass it", StopsAtTheLimitAsync),
        new("Sums are exact to nine places, and may go down", AddsExactlyAsync),
        new("Racing spenders never pass the limit or lose an amount", HoldsUnderRacesAsync),
        new("Any text is a key of its own", KeepsKeysApartAsync),
    ];

    private async Task StopsAtTheLimitAsync(string key)
    {
        await ExpectSpendAsync(key, 0.4m, 0.3m, added: false, total: 0).ConfigureAwait(false);
        await ExpectSpendAsync(key, 0.1m, 0.3m, added: true, total: 0.1m).ConfigureAwait(false);
        await ExpectSpendAsync(key, 0.2m, 0.3m, added: true, total: 0.3m).ConfigureAwait(false);
        await ExpectSpendAsync(key, 0.000000001m, 0.3m, added: false, total: 0.3m).ConfigureAwait(false);
        await ExpectSpendAsync(key, 0, 0.3m, added: true, total: 0.3m).ConfigureAwait(false);
        await ExpectSpendAsync(key, 5, null, added: true, total: 5.3m).ConfigureAwait(false);
        await ExpectSpendAsync(key, 1, decimal.MaxValue, added: true, total: 6.3m).ConfigureAwait(false);
    }

    private async Task AddsExactlyAsync(string key)
    {
        decimal total = 0;
        foreach (decimal amount in (decimal[])[0.000000001m, -0.25m, -3, 0.999999999m, 123_456_789_012.987654321m, 0.012345679m, -123_456_789_010.75m])
        {
            total += amount;
            await ExpectSpendAsync(key, amount, total, added: true, total).ConfigureAwait(false);
        }
    }

    private async Task HoldsUnderRacesAsync(string key)
    {
        int added = 0;
        for (int round = 0; round < 4; round++)
        {
            added += (await RaceAsync(racer => (racer % 2 == 0 ? store : replica).TrySpendAsync(key, 0.1m, 2.55m)).ConfigureAwait(false)).Count(true);
        }

        Expect(added == 25, $"{added} amounts of 0.1 fitted under a limit of 2.55.");
        await ExpectSpentAsync(key, 2.5m).ConfigureAwait(false);
    }

    private async Task KeepsKeysApartAsync(string key)
    {
        foreach ((int number, string text) in AwkwardTexts.Index())
        {
            await ExpectSpendAsync(key + text, number + 1, null, added: true, total: number + 1).ConfigureAwait(false);
        }
    }

    private async Task ExpectSpendAsync(string key, decimal amount, decimal? limit, bool added, decimal total)
    {
        Expect(await store.TrySpendAsync(key, amount, limit).ConfigureAwait(false) == added, $"Spending {amount} with the limit '{limit}' should return {added}.");
        await ExpectSpentAsync(key, total).ConfigureAwait(false);
    }

    private async Task ExpectSpentAsync(string key, decimal total)
    {
        decimal spent = await replica.GetSpentAsync(key).ConfigureAwait(false);
        Expect(spent == total, $"The total of {Show(key)} should be {total} but is {spent}.");
    }
}
