namespace TypedTools;

/// <summary>Decides on a call that needs approval, while the run waits.</summary>
/// <param name="pending">The call.</param>
/// <param name="cancellationToken">Ends the run.</param>
/// <returns>The decision, or null to pause the run.</returns>
public delegate ValueTask<Decision?> Approver(PendingCall pending, CancellationToken cancellationToken);
