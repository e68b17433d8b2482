namespace TypedTools;

/// <summary>What a cap or a budget has set aside for a request, which the request carries further in.</summary>
/// <remarks>
/// If the same cap or budget comes again, the inner one takes the hold over, so nothing waits for itself or is charged
/// twice. It is the inner one that sees each request which middleware between the two really makes.
/// </remarks>
internal abstract class RequestHold(ModelRequest request)
{
    private readonly RequestHold? _outer = request.Hold;
    private int _isClaimed;

    public static T? Find<T>(ModelRequest request, Func<T, bool> matches)
        where T : RequestHold
    {
        for (RequestHold? hold = request.Hold; hold is not null; hold = hold._outer)
        {
            if (hold is T candidate && matches(candidate))
            {
                return candidate;
            }
        }

        return null;
    }

    /// <summary>Returns true to the first caller alone, who must then release what is held.</summary>
    public bool TryClaim() => Interlocked.Exchange(ref _isClaimed, 1) == 0;
}
