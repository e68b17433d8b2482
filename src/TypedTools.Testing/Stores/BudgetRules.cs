using static TypedTools.Testing.StoreChecks;

namespace TypedTools.Testing;

/// <summary>The rules of <see cref="IBudgetStore"/>.</summary>
internal sealed class BudgetRules(IBudgetStore store, IBudgetStore replica)
{
    public StoreRule[] All =>
    [
        new StoreRule("A new total is zero", key => ExpectSpentAsync(key, total: 0)),
        new StoreRule("A total may reach its limit and not pass it", StopsAtTheLimitAsync),
        new StoreRule("Sums are exact to nine places, and may go down", AddsExactlyAsync),
        new StoreRule("Racing spenders never pass the limit or lose an amount", HoldsUnderRacesAsync),
        new StoreRule("Any text is a key of its own", KeepsKeysApartAsync),
    ];

    private async Task StopsAtTheLimitAsync(string key)
    {
        await ExpectSpendAsync(key, 0.4m, limit: 0.3m, added: false, total: 0).ConfigureAwait(false);
        await ExpectSpendAsync(key, 0.1m, limit: 0.3m, added: true, total: 0.1m).ConfigureAwait(false);
        await ExpectSpendAsync(key, 0.2m, limit: 0.3m, added: true, total: 0.3m).ConfigureAwait(false);
        await ExpectSpendAsync(key, 0.000000001m, limit: 0.3m, added: false, total: 0.3m).ConfigureAwait(false);
        await ExpectSpendAsync(key, 0, limit: 0.3m, added: true, total: 0.3m).ConfigureAwait(false);
        await ExpectSpendAsync(key, 5, limit: null, added: true, total: 5.3m).ConfigureAwait(false);
        await ExpectSpendAsync(key, 1, limit: decimal.MaxValue, added: true, total: 6.3m).ConfigureAwait(false);
    }

    private async Task AddsExactlyAsync(string key)
    {
        decimal[] amounts =
        [
            0.000000001m, -0.25m, -3, 0.999999999m,
            123_456_789_012.987654321m, 0.012345679m, -123_456_789_010.75m,
        ];
        decimal total = 0;
        foreach (decimal amount in amounts)
        {
            total += amount;
            await ExpectSpendAsync(key, amount, limit: total, added: true, total).ConfigureAwait(false);
        }
    }

    private async Task HoldsUnderRacesAsync(string key)
    {
        int added = 0;
        for (int round = 0; round < 4; round++)
        {
            bool[] fitted = await RaceAsync(racer => StoreOf(racer).TrySpendAsync(key, 0.1m, limit: 2.55m))
                .ConfigureAwait(false);
            added += fitted.Count(true);
        }

        Expect(added == 25, $"{added} amounts of 0.1 fitted under a limit of 2.55.");
        await ExpectSpentAsync(key, total: 2.5m).ConfigureAwait(false);
    }

    private async Task KeepsKeysApartAsync(string key)
    {
        foreach ((int number, string text) in AwkwardTexts.Index())
        {
            int amount = number + 1;
            await ExpectSpendAsync(key + text, amount, limit: null, added: true, total: amount).ConfigureAwait(false);
        }
    }

    private IBudgetStore StoreOf(int racer) => racer % 2 == 0 ? store : replica;

    private async Task ExpectSpendAsync(string key, decimal amount, decimal? limit, bool added, decimal total)
    {
        bool wasAdded = await store.TrySpendAsync(key, amount, limit).ConfigureAwait(false);
        Expect(wasAdded == added, $"Spending {amount} with the limit '{limit}' should return {added}.");
        await ExpectSpentAsync(key, total).ConfigureAwait(false);
    }

    private async Task ExpectSpentAsync(string key, decimal total)
    {
        decimal spent = await replica.GetSpentAsync(key).ConfigureAwait(false);
        Expect(spent == total, $"The total of {Show(key)} should be {total} but is {spent}.");
    }
}
