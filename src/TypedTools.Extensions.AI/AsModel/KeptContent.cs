using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>
/// Keeps what a chat client needs back, such as a signature, as the content's own JSON.
/// Threads store this, so the version in the owner's name changes if the form ever does.
/// </summary>
internal static class KeptContent
{
    private static JsonTypeInfo<AIContent> Contract =>
        (JsonTypeInfo<AIContent>)AIJsonUtilities.DefaultOptions.GetTypeInfo(typeof(AIContent));

    /// <summary>Returns null for content that has no JSON form, such as an SDK's own subclass.</summary>
    public static ProviderData? Keep(AIContent content, string provider)
    {
        try
        {
            ReadOnlyMemory<byte> json = JsonBytes.Write(writer => JsonSerializer.Serialize(writer, content, Contract));
            return new ProviderData(Owner(provider), json);
        }
        catch (Exception failure) when (failure is NotSupportedException or JsonException)
        {
            return null;
        }
    }

    /// <summary>Returns null for what another provider, or one of our own wires, kept.</summary>
    public static AIContent? Restore(ContentPart part, string provider)
    {
        if (part.ProviderData is not { } data || data.Provider != Owner(provider))
        {
            return null;
        }

        AIContent? content = JsonSerializer.Deserialize(data.Json.Span, Contract);
        if (content?.AdditionalProperties is { } properties)
        {
            RestoreStrings(properties);
        }

        return content;
    }

    // A client looks for the strings that it stored, and reading gives elements.
    private static void RestoreStrings(AdditionalPropertiesDictionary properties)
    {
        foreach ((string key, object? value) in properties.ToArray())
        {
            if (value is JsonElement { ValueKind: JsonValueKind.String } text)
            {
                properties[key] = text.GetString();
            }
        }
    }

    private static string Owner(string provider) => $"extensions-ai.v1:{provider}";
}
