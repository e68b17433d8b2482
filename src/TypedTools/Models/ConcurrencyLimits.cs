namespace TypedTools;

/// <summary>
/// Caps the requests in flight, by provider and by <c>provider/model</c>. A cap halves when the provider is overloaded
/// and then creeps back. The counts live in this object, so all runs must share one.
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

    /// <summary>
    /// How long a request waits at each cap before it fails as <see cref="ProviderErrorKind.Overloaded"/>.
    /// There is no end by default.
    /// </summary>
    public TimeSpan MaxWait
    {
        get;
        init
        {
            if (value < TimeSpan.Zero && value != Timeout.InfiniteTimeSpan)
            {
                throw new ArgumentOutOfRangeException(nameof(value));
            }

            field = value;
        }
    } = Timeout.InfiniteTimeSpan;

    /// <summary>The clock for <see cref="MaxWait"/>.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>
    /// Sets the cap of a provider or a model. Reading gives the cap in force now, which is lower after an overload.
    /// </summary>
    /// <exception cref="KeyNotFoundException">No cap has that name.</exception>
    public int this[string name]
    {
        get => _gates[name].Limit;
        init
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(name);
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            _gates[name] = new AdaptiveGate(value);
        }
    }

    /// <summary>
    /// Returns middleware that makes each request wait its turn. A model that no entry names is not held.
    /// </summary>
    public ModelMiddleware AsMiddleware() => InvokeAsync;

    private async ValueTask<ModelReply> InvokeAsync(
        IChatModel next,
        ModelRequest request,
        CancellationToken cancellationToken)
    {
        string model = ModelNames.OfSingle(next);
        Places? places = TakeOver(request, model);
        places ??= await WaitForPlacesAsync(model, next, cancellationToken).ConfigureAwait(false);

        var hold = new CapHold(request, this, model, places.Value);
        GateOutcome outcome = GateOutcome.Unknown;
        try
        {
            ModelRequest held = request with { Hold = hold };
            ModelReply reply = await next.GenerateAsync(held, cancellationToken).ConfigureAwait(false);
            outcome = GateOutcome.Success;
            return reply;
        }
        catch (ProviderException exception) when (exception.Kind == ProviderErrorKind.Overloaded)
        {
            outcome = GateOutcome.Overload;
            throw;
        }
        finally
        {
            if (hold.TryClaim())
            {
                hold.Places.Leave(outcome);
            }
        }
    }

    private Places? TakeOver(ModelRequest request, string model)
    {
        CapHold? outer = RequestHold.Find<CapHold>(request, hold => hold.Limits == this && hold.Model == model);
        if (outer is not null && outer.TryClaim())
        {
            return outer.Places;
        }

        return null;
    }

    private async ValueTask<Places> WaitForPlacesAsync(string model, IChatModel next, CancellationToken token)
    {
        string provider = ModelNames.Provider(model);
        AdaptiveGate? modelGate = _gates.GetValueOrDefault(model);
        AdaptiveGate? providerGate = provider == model ? null : _gates.GetValueOrDefault(provider);

        // The model's cap comes first, so that its queue holds none of the slots that the provider's other models need.
        AdaptiveGate.Slot atModel = await EnterAsync(modelGate, next, token).ConfigureAwait(false);
        try
        {
            AdaptiveGate.Slot atProvider = await EnterAsync(providerGate, next, token).ConfigureAwait(false);
            return new Places(atModel, atProvider);
        }
        catch
        {
            atModel.Leave(GateOutcome.Unknown);
            throw;
        }
    }

    private async ValueTask<AdaptiveGate.Slot> EnterAsync(
        AdaptiveGate? gate,
        IChatModel model,
        CancellationToken cancellationToken)
    {
        if (gate is null)
        {
            return default;
        }

        try
        {
            return await gate.EnterAsync(MaxWait, TimeProvider, cancellationToken).ConfigureAwait(false);
        }
        catch (TimeoutException exception)
        {
            string message = $"A request to '{model.Name}' waited {MaxWait} at its concurrency cap, and was not sent.";
            throw new ProviderException(message, exception)
            {
                Kind = ProviderErrorKind.Overloaded,
                Provider = ModelNames.Provider(model.Name),
            };
        }
    }

    private readonly struct Places(AdaptiveGate.Slot atModel, AdaptiveGate.Slot atProvider)
    {
        public void Leave(GateOutcome outcome)
        {
            atProvider.Leave(outcome);
            atModel.Leave(outcome);
        }
    }

    private sealed class CapHold(ModelRequest request, ConcurrencyLimits limits, string model, Places places)
        : RequestHold(request)
    {
        public ConcurrencyLimits Limits => limits;

        public string Model => model;

        public Places Places => places;
    }
}
