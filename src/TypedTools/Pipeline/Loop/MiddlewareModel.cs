namespace TypedTools;

/// <summary>
/// One link in the chain of middleware around a model. The link with no middleware is the model's own.
/// </summary>
internal sealed class MiddlewareModel(ModelMiddleware? middleware, IChatModel next, CallOrigins origins) : IChatModel
{
    public string Name => next.Name;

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
        if (origins is null)
        {
            return model;
        }

        model = new MiddlewareModel(middleware: null, model, origins);
        IReadOnlyList<ModelMiddleware> chain = context.Interceptors.Model;
        for (int i = chain.Count - 1; i >= 0; i--)
        {
            model = new MiddlewareModel(chain[i], model, origins);
        }

        return model;
    }

    public ValueTask<ModelReply> GenerateAsync(ModelRequest request, CancellationToken cancellationToken = default) =>
        middleware is null
            ? AskModelAsync(request, cancellationToken)
            : AskMiddlewareAsync(middleware, request, cancellationToken);

    private static FailoverModel WrapEach(FailoverModel failover, RunContext context, CallOrigins? origins) =>
        new(failover.Models.Select(candidate => Wrap(candidate, context, origins)));

    private async ValueTask<ModelReply> AskModelAsync(ModelRequest request, CancellationToken cancellationToken)
    {
        ModelReply reply = await next.GenerateAsync(request, cancellationToken).ConfigureAwait(false);
        origins.NoteModel(request, reply);
        return reply;
    }

    private async ValueTask<ModelReply> AskMiddlewareAsync(
        ModelMiddleware link,
        ModelRequest request,
        CancellationToken cancellationToken)
    {
        int mark = origins.Mark();
        ModelReply reply = await link(next, request, cancellationToken).ConfigureAwait(false);
        origins.NoteMiddleware(request, reply, mark);
        return reply;
    }
}
