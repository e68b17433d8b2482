using System.Text;

namespace TypedTools;

/// <summary>
/// A budget's middleware. It prices replies itself, so no order of middleware can leave it uncharged.
/// </summary>
internal sealed class BudgetGuard(Budget budget)
{
    public async ValueTask<ModelReply> InvokeAsync(
        IChatModel next,
        ModelRequest request,
        CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (request.UserId is not { Length: > 0 } userId)
        {
            throw new InvalidOperationException(
                "A budget is kept for each user, but this run has none. Set RunOptions.UserId.");
        }

        string model = ModelNames.OfSingle(next);
        ModelPrice price = budget.Prices[model];
        long maxInput = EstimateInput(request);
        int maxOutput = request.Settings.MaxOutputTokens ?? budget.DefaultMaxOutputTokens;
        ArgumentOutOfRangeException.ThrowIfNegative(maxOutput, nameof(ModelSettings.MaxOutputTokens));

        var account = new Account(budget.Store, budget.Name, budget.TimeZone.Id, userId, model, price);
        Budget limits = await TakeOverAsync(request, account).ConfigureAwait(false);
        var reservation = new BudgetReservation(limits, userId, price.MostFor(maxInput, maxOutput));
        var hold = new BudgetHold(request, account, limits, reservation);

        long streamedBytes = 0;
        Func<ModelDelta, ValueTask>? onDelta = request.OnDelta;
        request = request with
        {
            Settings = request.Settings with { MaxOutputTokens = maxOutput },
            OnDelta = onDelta is null ? null : CountAndPassAsync,
            Hold = hold,
        };

        await reservation.TakeAsync(cancellationToken).ConfigureAwait(false);
        decimal cost = 0;
        try
        {
            ModelReply reply = await next.GenerateAsync(request, cancellationToken).ConfigureAwait(false);
            cost = CostOf(reply, price, maxInput, maxOutput);
            return reply with { Usage = reply.Usage with { Cost = cost } };
        }
        catch (Exception exception) when (streamedBytes > 0 || IsCancelledOrInvalid(exception))
        {
            // The provider bills these too. Were they free, a user could read each answer and hang up before its end.
            long output = onDelta is null ? maxOutput : Math.Min(streamedBytes, maxOutput);
            cost = price.MostFor(maxInput, output);
            throw;
        }
        finally
        {
            await hold.SettleAsync(cost).ConfigureAwait(false);
        }

        ValueTask CountAndPassAsync(ModelDelta delta)
        {
            streamedBytes += Encoding.UTF8.GetByteCount(delta.Text);
            return onDelta(delta);
        }
    }

    private static decimal CostOf(ModelReply reply, ModelPrice price, long maxInput, int maxOutput)
    {
        if (reply.Usage.TotalTokens > 0)
        {
            return price.CostOf(reply.Usage);
        }

        // Middleware that answers by itself says so with a cost.
        if (reply.Usage.Cost is { } statedCost)
        {
            return statedCost;
        }

        // Some hosts report no usage, which must not make them free.
        long output = Math.Min(TokenCeiling.Of(reply.Message.Parts), maxOutput);
        return price.MostFor(maxInput, output);
    }

    private static bool IsCancelledOrInvalid(Exception exception) =>
        exception is OperationCanceledException or ProviderException { Kind: ProviderErrorKind.InvalidReply };

    private long EstimateInput(ModelRequest request)
    {
        long estimate = budget.EstimateInputTokens?.Invoke(request) ?? TokenCeiling.Of(request);
        return Math.Max(estimate, 0);
    }

    /// <summary>Frees what a copy of this budget has reserved further out, and returns the limits of both.</summary>
    private async ValueTask<Budget> TakeOverAsync(ModelRequest request, Account account)
    {
        BudgetHold? outer = RequestHold.Find<BudgetHold>(request, hold => hold.Account == account);
        if (outer is null)
        {
            return budget;
        }

        await outer.SettleAsync(cost: 0).ConfigureAwait(false);
        return budget with
        {
            Daily = Limits.Tightest(budget.Daily, outer.Budget.Daily),
            Monthly = Limits.Tightest(budget.Monthly, outer.Budget.Monthly),
        };
    }

    /// <summary>Two budgets that agree in all of this would put the same charge on the same totals.</summary>
    private sealed record Account(
        IBudgetStore Store,
        string Name,
        string TimeZone,
        string UserId,
        string Model,
        ModelPrice Price);

    private sealed class BudgetHold(ModelRequest request, Account account, Budget budget, BudgetReservation reservation)
        : RequestHold(request)
    {
        public Account Account => account;

        public Budget Budget => budget;

        public ValueTask SettleAsync(decimal cost)
        {
            bool isFirst = TryClaim();
            return isFirst ? reservation.SettleAsync(cost) : default;
        }
    }
}
