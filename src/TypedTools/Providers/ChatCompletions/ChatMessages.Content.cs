namespace TypedTools.Providers;

// Writes the content of a message: a string, or blocks.
internal readonly partial struct ChatMessages
{
    public static string? AudioFormat(Media audio)
    {
        if (audio.MediaType is not { } type)
        {
            return null;
        }

        string subtype = type[(type.IndexOf('/', StringComparison.Ordinal) + 1)..];
        return subtype switch
        {
            "mpeg" => "mp3",
            "mp4" => "m4a",
            _ => subtype,
        };
    }

    /// <summary>A string is the form that every host takes, but it cannot hold a cache marker.</summary>
    private bool GoesAsString(IReadOnlyList<ContentPart> parts, bool cache)
    {
        if (!request.IsOnlyText(parts))
        {
            return false;
        }

        return !cache || ContentPart.JoinText(parts).Length == 0;
    }

    private void WriteContent(IReadOnlyList<ContentPart> parts, bool cache)
    {
        if (GoesAsString(parts, cache))
        {
            Json.WriteString("content"u8, ContentPart.JoinText(parts, "\n\n"));
            return;
        }

        Json.WriteStartArray("content"u8);
        for (int i = 0; i < parts.Count; i++)
        {
            ContentPart part = parts[i];
            if (part is not TextPart { Text: "" } && !request.IsForeignBlock(part))
            {
                bool isLast = i == parts.Count - 1;
                WriteBlock(part, cache && isLast);
            }
        }

        Json.WriteEndArray();
    }

    private void WriteBlock(ContentPart part, bool cache)
    {
        switch (part)
        {
            case TextPart text:
                Json.WriteStartTyped("text"u8);
                Json.WriteString("text"u8, text.Text);
                break;
            case ReasoningPart reasoning:
                Json.WriteStartTyped("thinking"u8);
                Json.WriteStartArray("thinking"u8);
                WriteBlock(reasoning.Text, cache: false);
                Json.WriteEndArray();
                break;
            case Media media:
                WriteMedia(media);
                break;
            default:
                Json.WriteStartObject();
                Json.WriteProperties(request.DataOf(part));
                break;
        }

        if (cache && part is not ProviderPart)
        {
            Json.WriteRaw("cache_control"u8, ToolDeclarations.CacheMarker);
        }

        Json.WriteEndObject();
    }

    private void WriteMedia(Media media)
    {
        switch (media.Kind)
        {
            case MediaKind.Image:
                StartMedia("image_url"u8);
                body.WriteUrl("url"u8, media);
                Json.WriteIfAny("detail"u8, MediaRules.Detail(media));
                break;
            case MediaKind.Audio:
                StartMedia("input_audio"u8);
                body.WriteBase64("data"u8, media.Data);
                Json.WriteString("format"u8, AudioFormat(media));
                break;
            default:
                StartMedia("file"u8);
                body.WriteFile(media);
                break;
        }

        Json.WriteEndObject();
    }

    /// <summary>Opens a block, and within it the object that is named after its type.</summary>
    private void StartMedia(ReadOnlySpan<byte> type)
    {
        Json.WriteStartTyped(type);
        Json.WriteStartObject(type);
    }
}
