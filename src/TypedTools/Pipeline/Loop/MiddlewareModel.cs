namespace TypedTools;

/// <summary>
/// The rest of the middleware around a model, from one link on. It tells its caller where calls came from.
/// </summary>
internal sealed class MiddlewareModel(
    IChatModel model,
    IReadOnlyList<ModelMiddleware> chain,
    int link,
    CallOrigins callersOrigins) : IChatModel
{
    public string Name => model.Name;

    /// <summary>
    /// Builds the chain for one request. <paramref name="origins"/> is null if there is no middleware.
    /// </summary>
    public static IChatModel Wrap(IChatModel model, RunContext context, CallOrigins? origins)
    {
        // Prices and caps go by the model that is really asked, so each candidate gets a chain of its own.
        if (model is FailoverModel failover)
        {
            return WrapEach(failover, context, origins);
        }

        model = ModelTrace.Wrap(model, context.Run.Options);
        return origins is null ? model : new MiddlewareModel(model, context.Interceptors.Model, link: 0, origins);
    }

    public async ValueTask<ModelReply> GenerateAsync(
        ModelRequest request,
        CancellationToken cancellationToken = default)
    {
        var inner = new CallOrigins();
        ModelReply reply = await AskAsync(request, inner, cancellationToken).ConfigureAwait(false);
        callersOrigins.Add(request, reply, inner);
        return reply;
    }

    private static FailoverModel WrapEach(FailoverModel failover, RunContext context, CallOrigins? origins) =>
        new(failover.Models.Select(candidate => Wrap(candidate, context, origins)));

    private ValueTask<ModelReply> AskAsync(ModelRequest request, CallOrigins inner, CancellationToken cancellationToken)
    {
        if (link == chain.Count)
        {
            return model.GenerateAsync(request, cancellationToken);
        }

        ModelMiddleware middleware = chain[link];
        return middleware(new MiddlewareModel(model, chain, link + 1, inner), request, cancellationToken);
    }
}
