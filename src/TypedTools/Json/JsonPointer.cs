namespace TypedTools;

/// <summary>The escapes of a JSON Pointer.</summary>
internal static class JsonPointer
{
    // In this order, so that "~01" becomes "~1" and not "/".
    public static string UnescapeStep(string step) => step
        .Replace("~1", "/", StringComparison.Ordinal)
        .Replace("~0", "~", StringComparison.Ordinal);
}
