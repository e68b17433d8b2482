using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>
/// Converts a reply to contents and back, with the signatures that its provider needs again.
/// Streamed text is merged on the way and loses its properties, so the outline of the signed parts travels in one
/// content that other clients ignore.
/// Applications store these as strings, so the version in each key changes if its form ever does.
/// </summary>
internal static class ReplyContents
{
    private const string OutlineKey = "typedtools.outline.v1";
    private const string DataKey = "typedtools.providerData.v1";

    public static List<AIContent> Write(Message reply)
    {
        List<AIContent> contents = [];
        foreach (ContentPart part in reply.Parts.Where(part => part is not ProviderPart))
        {
            AIContent content = PlainContent.Write(part);
            if (part is ToolCall { ProviderData: not null })
            {
                content.AdditionalProperties = Store(DataKey, Describe(part));
            }

            contents.Add(content);
        }

        // Calls stay out of the outline, because the function loop may move them to another message.
        ContentPart[] outlined = [.. reply.Parts.Where(part => part is TextPart or ReasoningPart or ProviderPart)];
        if (Array.Exists(outlined, part => part.ProviderData is not null))
        {
            var outline = new JsonArray([.. outlined.Select(Describe)]);
            contents.Insert(0, new AIContent { AdditionalProperties = Store(OutlineKey, outline) });
        }

        return contents;
    }

    public static List<ContentPart> Read(IList<AIContent> contents, string provider)
    {
        JsonNode?[] outline = [.. contents.SelectMany(content => Stored(content, OutlineKey) as JsonArray ?? [])];
        List<ContentPart> parts = outline.Length == 0 ? [] : Fill(outline, TextOf(contents));
        foreach (AIContent content in contents)
        {
            ContentPart? part = content switch
            {
                TextContent or TextReasoningContent when outline.Length > 0 => null,
                TextContent { Text: "" } => null,
                TextReasoningContent reasoning => new ReasoningPart(reasoning.Text),
                FunctionCallContent call => ReadCall(call),
                _ => PlainContent.Read(content, provider),
            };
            if (part is not null)
            {
                parts.Add(part);
            }
        }

        return parts;
    }

    private static string TextOf(IList<AIContent> contents) =>
        string.Concat(contents.OfType<TextContent>().Select(content => content.Text));

    private static ToolCall ReadCall(FunctionCallContent call)
    {
        ReadOnlyMemory<byte> arguments = FunctionValues.WriteArguments(call.Arguments);
        return new ToolCall(call.CallId, call.Name, arguments) { ProviderData = DataOf(Stored(call, DataKey)) };
    }

    // The text is the message's own and not a copy, so that an edit or a redaction since then holds.
    private static List<ContentPart> Fill(JsonNode?[] outline, string text)
    {
        bool wasEdited = outline.Sum(entry => (int?)entry!["length"]) != text.Length;
        if (wasEdited)
        {
            var wholeText = new JsonObject { ["length"] = text.Length };
            outline = [.. outline.Where(entry => entry!["length"] is null), wholeText];
        }

        List<ContentPart> parts = [];
        int start = 0;
        foreach (JsonNode? entry in outline)
        {
            if ((int?)entry!["length"] is { } length)
            {
                parts.Add(new TextPart(text.Substring(start, length)) { ProviderData = DataOf(entry) });
                start += length;
            }
            else if ((string?)entry["reasoning"] is { } thought)
            {
                parts.Add(new ReasoningPart(thought) { ProviderData = DataOf(entry) });
            }
            else
            {
                parts.Add(new ProviderPart(DataOf(entry)!));
            }
        }

        return parts;
    }

    private static JsonObject Describe(ContentPart part)
    {
        JsonObject entry = part switch
        {
            TextPart text => new JsonObject { ["length"] = text.Text.Length },
            ReasoningPart reasoning => new JsonObject { ["reasoning"] = reasoning.Text },
            _ => [],
        };
        if (part.ProviderData is { } data)
        {
            entry["provider"] = data.Provider;
            entry["data"] = Encoding.UTF8.GetString(data.Json.Span);
        }

        return entry;
    }

    private static ProviderData? DataOf(JsonNode? entry)
    {
        if ((string?)entry?["provider"] is not { } provider)
        {
            return null;
        }

        return new ProviderData(provider, Encoding.UTF8.GetBytes((string)entry["data"]!));
    }

    private static AdditionalPropertiesDictionary Store(string key, JsonNode value) =>
        new AdditionalPropertiesDictionary { [key] = value.ToJsonString() };

    // The value is a string, or an element if the messages were stored as JSON.
    private static JsonNode? Stored(AIContent content, string key) =>
        content.AdditionalProperties?.GetValueOrDefault(key)?.ToString() is { } json ? JsonNode.Parse(json) : null;
}
