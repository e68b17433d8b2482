namespace TypedTools;

/// <summary>What a request that leaves an <see cref="AdaptiveGate"/> has shown of the provider's load.</summary>
internal enum GateOutcome
{
    Unknown,
    Success,
    Overload,
}
