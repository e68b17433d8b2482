namespace TypedTools.Providers;

internal static class MessageMedia
{
    /// <summary>A message's own media, and then that of its tool results.</summary>
    public static IEnumerable<Media> AllMedia(this Message message)
    {
        IEnumerable<ContentPart> inResults = message.ToolResults.SelectMany(result => result.Content);
        return message.Parts.Concat(inResults).OfType<Media>();
    }
}
