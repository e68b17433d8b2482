namespace TypedTools;

/// <summary>
/// Caps the requests in flight, by provider and by <c>provider/model</c>. A cap halves when the provider is overloaded and then creeps back.
/// The counts live in this object, so all runs must share one.
/// </summary>
public sealed class ConcurrencyLimits
{
    private readonly Dictionary<string, AdaptiveGate> _gates = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Makes limits from entries, to which an object initializer can add.</summary>
    public ConcurrencyLimits(IEnumerable<KeyValuePair<string, int>>? limits = null)
    {
        foreach ((string name, int limit) in limits ?? [])
        {
            this[name] = limit;
        }
    }

    /// <summary>How long a request waits at each cap before it fails as <see cref="ProviderErrorKind.Overloaded"/>. There is no end by default.</summary>
    public TimeSpan MaxWait
    {
        get;
        init => field = value >= TimeSpan.Zero || value == Timeout.InfiniteTimeSpan ? value : throw new ArgumentOutOfRangeException(nameof(value));
    } = Timeout.InfiniteTimeSpan;

    /// <summary>The clock for <see cref="MaxWait"/>.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>Sets the cap of a provider or a model. Reading gives the cap in force now, which is lower after an overload.</summary>
    /// <exception cref="KeyNotFoundException">No cap has that name.</exception>
    public int this[string name]
    {
        get => _gates[name].Limit;
        init
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(name);
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            _gates[name] = new(value);
        }
    }

    /// <summary>Returns middleware that makes each request wait its turn. A model that no entry names is not held.</summary>
    public ModelMiddleware AsMiddleware() => (next, request, cancellationToken) =>
    {
        // The model's cap comes first, so that its queue holds none of the slots that the provider's other models need.
        string name = ModelNames.OfSingle(next);
        string provider = ModelNames.Provider(name);
        return SendAsync(_gates.GetValueOrDefault(name), provider == name ? null : _gates.GetValueOrDefault(provider), next, request, cancellationToken);
    };

    private async ValueTask<ModelReply> SendAsync(AdaptiveGate? own, AdaptiveGate? shared, IChatModel next, ModelRequest request, CancellationToken cancellationToken)
    {
        AdaptiveGate.Slot first = default, second = default;
        GateOutcome outcome = GateOutcome.Unknown;
        try
        {
            first = await EnterAsync(own, next, cancellationToken).ConfigureAwait(false);
            second = await EnterAsync(shared, next, cancellationToken).ConfigureAwait(false);
            try
            {
                ModelReply reply = await next.GenerateAsync(request, cancellationToken).ConfigureAwait(false);
                outcome = GateOutcome.Success;
                return reply;
            }
            catch (ProviderException exception) when (exception.Kind == ProviderErrorKind.Overloaded)
            {
                outcome = GateOutcome.Overload;
                throw;
            }
        }
        finally
        {
            second.Leave(outcome);
            first.Leave(outcome);
        }
    }

    private async ValueTask<AdaptiveGate.Slot> EnterAsync(AdaptiveGate? gate, IChatModel model, CancellationToken cancellationToken)
    {
        try
        {
            return gate is null ? default : await gate.EnterAsync(MaxWait, TimeProvider, cancellationToken).ConfigureAwait(false);
        }
        catch (TimeoutException exception)
        {
            throw new ProviderException($"A request to '{model.Name}' waited {MaxWait} at its concurrency cap, and was not sent.", exception)
            {
                Kind = ProviderErrorKind.Overloaded,
                Provider = ModelNames.Provider(model.Name),
            };
        }
    }
}
