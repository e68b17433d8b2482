namespace TypedTools;

/// <summary>Wraps each request to a model. It may change the request or the reply, or answer by itself.</summary>
/// <param name="next">The rest of the chain, under the real model's name.</param>
/// <param name="request">What is being asked.</param>
/// <param name="cancellationToken">Ends the request.</param>
public delegate ValueTask<ModelReply> ModelMiddleware(
    IChatModel next,
    ModelRequest request,
    CancellationToken cancellationToken);
