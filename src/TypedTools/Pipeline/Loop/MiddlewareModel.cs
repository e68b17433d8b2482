namespace TypedTools;

/// <summary>One link in the chain of middleware around a model.</summary>
internal sealed class MiddlewareModel(ModelMiddleware middleware, IChatModel next) : IChatModel
{
    public string Name => next.Name;

    public static IChatModel Wrap(IChatModel model, IReadOnlyList<ModelMiddleware> chain, RunOptions options)
    {
        // Prices and caps go by the model that is really asked, so each candidate gets a chain of its own.
        if (model is FailoverModel failover)
        {
            return new FailoverModel(failover.Models.Select(candidate => Wrap(candidate, chain, options)));
        }

        model = ModelTrace.Wrap(model, options);
        for (int i = chain.Count - 1; i >= 0; i--)
        {
            model = new MiddlewareModel(chain[i], model);
        }

        return model;
    }

    public ValueTask<ModelReply> GenerateAsync(ModelRequest request, CancellationToken cancellationToken = default) =>
        middleware(next, request, cancellationToken);
}
