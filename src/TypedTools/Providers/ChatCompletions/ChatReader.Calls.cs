using System.Text;
using System.Text.Json;

namespace TypedTools.Providers;

// Puts calls together from their fragments.
internal sealed partial class ChatReader
{
    private void ReadCall(ref Utf8JsonReader reader, bool isWhole)
    {
        string? id = null, tool = null, arguments = null;
        JsonTree? extra = null;
        int index = -1;
        while (reader.NextProperty(out ReadOnlySpan<byte> name))
        {
            if (name.SequenceEqual("index"u8))
            {
                index = reader.ReadCount();
            }
            else if (name.SequenceEqual("id"u8))
            {
                id = reader.ReadText();
            }
            else if (reader.TokenType == JsonTokenType.StartObject && name.SequenceEqual("function"u8))
            {
                ReadFunction(ref reader, ref tool, ref arguments);
            }
            else if (reader.TokenType == JsonTokenType.StartObject && name.SequenceEqual("extra_content"u8))
            {
                extra = JsonTree.Read(ref reader);
            }
            else
            {
                reader.Skip();
            }
        }

        if ((id ?? tool ?? arguments) is null && extra is null)
        {
            return;
        }

        PartDraft call = (isWhole ? null : FindCall(id, tool, arguments, index)) ?? AddCall(id, tool, index);
        if (id is not null && call.HasOwnId)
        {
            (call.Id, call.HasOwnId) = (id, false);
        }

        call.Name ??= tool is null ? null : WireNames.Original(tool, Request.Tools);
        call.Keep("extra_content", extra);
        if (id is not null && !Request.Wire.AcceptsCallId(id, Request) && (Request.Endpoint is not null || !Request.IsOpenAI))
        {
            // Marks the id as this provider's own, so that it goes back unchanged. Imported JSON may be any host's.
            call.Data ??= JsonTree.Object();
        }

        Append(call, arguments);
    }

    private static void ReadFunction(ref Utf8JsonReader reader, ref string? tool, ref string? arguments)
    {
        while (reader.NextProperty(out ReadOnlySpan<byte> name))
        {
            if (name.SequenceEqual("name"u8))
            {
                tool = reader.ReadText();
            }
            else if (name.SequenceEqual("arguments"u8))
            {
                arguments = reader.TokenType is JsonTokenType.String or JsonTokenType.Null ? reader.ReadText() : JsonTree.Read(ref reader).ToString();
            }
            else
            {
                reader.Skip();
            }
        }
    }

    /// <summary>The call that a fragment goes on with, or null if it begins one. Servers reuse indexes and leave out ids, so neither is trusted alone.</summary>
    private PartDraft? FindCall(string? id, string? tool, string? arguments, int index)
    {
        PartDraft? latest = null;
        for (int i = Parts.Count - 1; i >= 0; i--)
        {
            PartDraft call = Parts[i];
            if (call.Kind != DeltaKind.Arguments)
            {
                continue;
            }

            latest ??= call;
            if ((index < 0 || call.Index < 0 || call.Index == index) && (id is null || id == call.Id || call.HasOwnId))
            {
                return tool is not null && call.Name is not null && BeginsAnother(call, tool, arguments, sameId: id == call.Id) ? null : call;
            }
        }

        // Without a name it cannot begin a call: some servers give each fragment a new id.
        return tool is null && latest is not null && (index < 0 || latest.Index == index) ? latest : null;
    }

    private bool BeginsAnother(PartDraft call, string tool, string? arguments, bool sameId) =>
        WireNames.Original(tool, Request.Tools) != call.Name
        || (call.Last == '}' && (arguments is ['{', ..] || (arguments is null && !sameId)) && JsonSyntax.IsObject(Encoding.UTF8.GetBytes(call.Text)));
}
