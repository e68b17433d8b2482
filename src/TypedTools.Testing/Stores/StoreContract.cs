namespace TypedTools.Testing;

/// <summary>The rules that every store must keep, as checks to call from any test framework.</summary>
/// <remarks>The checks write under random ids and leave their data behind, so point them at a test database.</remarks>
public static class StoreContract
{
    /// <summary>Checks a thread store, and its listing and deleting if it is an <see cref="IThreadCatalog"/>.</summary>
    /// <param name="store">The store.</param>
    /// <param name="replica">
    /// A second instance on the same data, as another process would have. Races then span both.
    /// </param>
    /// <param name="cancellationToken">Ends the checks between two rules.</param>
    /// <exception cref="StoreContractException">The store breaks a rule. The message names each one.</exception>
    public static Task VerifyThreadsAsync(
        IThreadStore store,
        IThreadStore? replica = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(store);
        replica ??= store;
        StoreRule[] rules = new LogRules(store, replica).All;
        if (store is IThreadCatalog catalog)
        {
            rules = [.. rules, .. new CatalogRules(catalog, replica).All];
        }

        return VerifyAsync(store, rules, cancellationToken);
    }

    /// <summary>Checks a budget store.</summary>
    /// <inheritdoc cref="VerifyThreadsAsync" path="/param|/exception"/>
    public static Task VerifyBudgetsAsync(
        IBudgetStore store,
        IBudgetStore? replica = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(store);
        return VerifyAsync(store, new BudgetRules(store, replica ?? store).All, cancellationToken);
    }

    private static async Task VerifyAsync(object store, StoreRule[] rules, CancellationToken cancellationToken)
    {
        var broken = new List<string>();
        Exception? cause = null;
        foreach (StoreRule rule in rules)
        {
            cancellationToken.ThrowIfCancellationRequested();
            try
            {
                await rule.CheckAsync($"contract-{Guid.NewGuid():N}-").ConfigureAwait(false);
            }
            catch (StoreContractException exception)
            {
                broken.Add($"- {rule.Name}: {exception.Message}");
            }
            catch (Exception exception)
            {
                broken.Add($"- {rule.Name}: it threw {exception.GetType()}: {exception.Message}");
                cause ??= exception;
            }
        }

        if (broken.Count > 0)
        {
            string list = string.Join('\n', broken);
            throw new StoreContractException(
                $"{store.GetType()} breaks {broken.Count} of {rules.Length} rules.\n{list}",
                cause);
        }
    }
}
