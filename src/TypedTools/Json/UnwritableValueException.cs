namespace TypedTools;

/// <summary>A value that has no JSON form. The message completes "could not be written, because".</summary>
internal sealed class UnwritableValueException(string reason, Exception? cause = null)
    : InvalidOperationException(reason, cause)
{
    public static UnwritableValueException TooDeep() =>
        new($"it refers to itself, or is nested deeper than {CompilerServices.JsonInput.MaxDepth} levels");
}
