using System.Text;

namespace TypedTools;

/// <summary>A budget's middleware. It prices replies itself, so no order of middleware can leave it uncharged.</summary>
internal sealed class BudgetGuard(Budget budget)
{
    public async ValueTask<ModelReply> InvokeAsync(IChatModel next, ModelRequest request, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        string userId = request.UserId is { Length: > 0 } id
            ? id
            : throw new InvalidOperationException("A budget is kept for each user, but this run has none. Set RunOptions.UserId.");
        ModelPrice price = budget.Prices[ModelNames.OfSingle(next)];
        long input = Math.Max(budget.EstimateInputTokens?.Invoke(request) ?? TokenCeiling.Of(request), 0);
        int maxOutput = request.Settings.MaxOutputTokens ?? budget.DefaultMaxOutputTokens;
        ArgumentOutOfRangeException.ThrowIfNegative(maxOutput, nameof(ModelSettings.MaxOutputTokens));

        long streamed = 0;
        Func<ModelDelta, ValueTask>? onDelta = request.OnDelta;
        request = request with
        {
            Settings = request.Settings with { MaxOutputTokens = maxOutput },
            OnDelta = onDelta is null ? null : delta =>
            {
                streamed += Encoding.UTF8.GetByteCount(delta.Text);
                return onDelta(delta);
            },
        };

        var reservation = new BudgetReservation(budget, userId, price.MostFor(input, maxOutput));
        await reservation.TakeAsync(cancellationToken).ConfigureAwait(false);
        decimal cost = 0;
        try
        {
            ModelReply reply = await next.GenerateAsync(request, cancellationToken).ConfigureAwait(false);

            // Some hosts report no usage, which must not make them free. Middleware that answers by itself says so with a cost.
            cost = reply.Usage.TotalTokens > 0
                ? price.CostOf(reply.Usage)
                : reply.Usage.Cost ?? price.MostFor(input, Math.Min(TokenCeiling.Of(reply.Message.Parts), maxOutput));
            return reply with { Usage = reply.Usage with { Cost = cost } };
        }
        catch (Exception exception) when (streamed > 0 || exception is OperationCanceledException or ProviderException { Kind: ProviderErrorKind.InvalidReply })
        {
            // The provider bills these too. Were they free, a user could read each answer and hang up before its end.
            cost = price.MostFor(input, onDelta is null ? maxOutput : Math.Min(streamed, maxOutput));
            throw;
        }
        finally
        {
            await reservation.SettleAsync(cost).ConfigureAwait(false);
        }
    }
}
