namespace TypedTools;

/// <summary>A language model. One instance serves any number of concurrent requests.</summary>
public interface IChatModel
{
    /// <summary>Its name as <c>provider/model</c>, by which prices, caps and traces know it.</summary>
    string Name { get; }

    /// <summary>
    /// Asks for one reply. It runs no tools.
    /// If <see cref="ModelRequest.OnDelta"/> is set, the reply also streams to it.
    /// </summary>
    /// <exception cref="ProviderException">The provider refused or failed.</exception>
    ValueTask<ModelReply> GenerateAsync(ModelRequest request, CancellationToken cancellationToken = default);
}
