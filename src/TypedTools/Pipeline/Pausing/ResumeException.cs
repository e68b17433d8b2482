namespace TypedTools;

/// <summary>A decision does not fit the paused run, or the workflow is not the one that paused.</summary>
/// <param name="message">What does not fit.</param>
public sealed class ResumeException(string message) : InvalidOperationException(message)
{
    internal static ResumeException Damaged() =>
        new("The paused run does not agree with itself. Its JSON was changed after it was saved.");
}
