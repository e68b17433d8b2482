using System.Text;

namespace TypedTools;

/// <summary>
/// A budget's middleware. It prices replies itself, so no order of middleware can leave it uncharged.
/// </summary>
internal sealed class BudgetGuard(Budget budget) : IRequestMeter
{
    private Budget Budget => budget;

    // Copies of a budget share their totals, so a request is charged once, under the tighter limits.
    public ModelMiddleware? TryMerge(IRequestMeter inner)
    {
        if (inner is not BudgetGuard { Budget: var other } || other.Store != budget.Store || other.Name != budget.Name)
        {
            return null;
        }

        Budget merged = budget with
        {
            Daily = Limits.Tightest(budget.Daily, other.Daily),
            Monthly = Limits.Tightest(budget.Monthly, other.Monthly),
        };
        return merged.AsMiddleware();
    }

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

        ModelPrice price = budget.Prices[ModelNames.OfSingle(next)];
        long maxInput = EstimateInput(request);
        int maxOutput = request.Settings.MaxOutputTokens ?? budget.DefaultMaxOutputTokens;
        ArgumentOutOfRangeException.ThrowIfNegative(maxOutput, nameof(ModelSettings.MaxOutputTokens));

        long streamedBytes = 0;
        Func<ModelDelta, ValueTask>? onDelta = request.OnDelta;
        request = request with
        {
            Settings = request.Settings with { MaxOutputTokens = maxOutput },
            OnDelta = onDelta is null ? null : CountAndPassAsync,
        };

        var reservation = new BudgetReservation(budget, userId, price.MostFor(maxInput, maxOutput));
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
            await reservation.SettleAsync(cost).ConfigureAwait(false);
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
}
