namespace TypedTools.AspNetCore;

/// <summary>What a client may put into a thread, in either protocol.</summary>
internal static class ClientInput
{
    public static IEnumerable<ContentPart> Text(string? text) =>
        string.IsNullOrWhiteSpace(text) ? [] : [new TextPart(text)];

    /// <summary>
    /// Takes only content.
    /// A URL or a file id would let a client have the provider fetch things on the application's account.
    /// </summary>
    public static Media File(string? data, string? mediaType, string? name)
    {
        // Browsers say this, or nothing, of a file that they do not know.
        string? knownType = mediaType is "" or "application/octet-stream" ? null : mediaType;
        try
        {
            return Media.FromBase64(data ?? "", knownType, name);
        }
        catch (ArgumentException)
        {
            throw RefusalException.BadRequest(
                $"The file '{name}' cannot be used. "
                + "It must be an image, a document, text or audio, not empty, in base64 or a data URL.");
        }
    }
}
