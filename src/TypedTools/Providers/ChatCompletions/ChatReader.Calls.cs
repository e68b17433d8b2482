using System.Text;
using System.Text.Json;

namespace TypedTools.Providers;

// Puts calls together from their fragments.
internal sealed partial class ChatReader
{
    private static bool MayBelongTo(PartDraft call, in CallFragment fragment)
    {
        bool indexFits = fragment.Index < 0 || call.Index < 0 || call.Index == fragment.Index;
        bool idFits = fragment.Id is null || fragment.Id == call.Id || call.HasMadeUpId;
        return indexFits && idFits;
    }

    private static bool HasWholeArguments(PartDraft call) =>
        call.LastChar == '}' && JsonSyntax.IsObject(Encoding.UTF8.GetBytes(call.Text));

    private void ReadCall(ref Utf8JsonReader reader, bool isWhole)
    {
        var fragment = CallFragment.Read(ref reader);
        if (fragment.IsEmpty)
        {
            return;
        }

        PartDraft? call = isWhole ? null : FindCall(fragment);
        call ??= AddCall(fragment.Id, fragment.Name, fragment.Index);
        if (fragment.Id is not null && call.HasMadeUpId)
        {
            call.Id = fragment.Id;
            call.HasMadeUpId = false;
        }

        if (fragment.Name is not null)
        {
            call.Name ??= WireNames.Original(fragment.Name, Request.Tools);
        }

        call.Keep("extra_content", fragment.ExtraContent);
        if (fragment.Id is not null && IsProvidersOddId(fragment.Id))
        {
            // Marks the id as this provider's own, so that it goes back unchanged.
            call.Data ??= JsonTree.Object();
        }

        Append(call, fragment.Arguments);
    }

    /// <summary>Whether this provider made the id, in a form that it would not take from another.</summary>
    private bool IsProvidersOddId(string id)
    {
        if (Request.Wire.AcceptsCallId(id, Request))
        {
            return false;
        }

        // JSON that is imported as OpenAI's may be any host's.
        bool mayBeAnothers = Request.IsConversion && Request.IsOpenAI;
        return !mayBeAnothers;
    }

    /// <summary>
    /// The call that a fragment goes on with, or null if it begins one.
    /// Servers reuse indexes and leave out ids, so neither is trusted alone.
    /// </summary>
    private PartDraft? FindCall(in CallFragment fragment)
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
            if (MayBelongTo(call, fragment))
            {
                return BeginsAnother(call, fragment) ? null : call;
            }
        }

        if (latest is null || fragment.Name is not null)
        {
            return null;
        }

        // Without a name it cannot begin a call: some servers give each fragment a new id.
        return fragment.Index < 0 || latest.Index == fragment.Index ? latest : null;
    }

    private bool BeginsAnother(PartDraft call, in CallFragment fragment)
    {
        if (fragment.Name is null || call.Name is null)
        {
            return false;
        }

        if (WireNames.Original(fragment.Name, Request.Tools) != call.Name)
        {
            return true;
        }

        bool looksLikeStart = fragment.Arguments is null ? fragment.Id != call.Id : fragment.Arguments.StartsWith('{');
        return looksLikeStart && HasWholeArguments(call);
    }
}
