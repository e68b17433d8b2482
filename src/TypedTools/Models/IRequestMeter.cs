namespace TypedTools;

/// <summary>The owner of middleware that counts requests against something shared, and so must see each once.</summary>
internal interface IRequestMeter
{
    /// <summary>
    /// Returns one middleware that does the work of both, or null if they count against different things.
    /// </summary>
    ModelMiddleware? TryMerge(IRequestMeter inner);
}
