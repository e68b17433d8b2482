using System.Text;

namespace TypedTools;

/// <summary>Decides, in call order and before anything runs, which of a reply's calls may go on.</summary>
internal sealed class Admission(RunContext context, ModelRequest request, int handoffsTaken, bool brokenOff)
{
    private const int MostShown = 200;

    private bool _handsOff;

    public async ValueTask AdmitAsync(CallSlot slot)
    {
        ToolResult? refusal;
        Exception? failure = null;
        try
        {
            refusal = Refuse(slot);
        }
        catch (Exception thrown) when (!context.IsFatal(thrown))
        {
            // Binding runs the user's constructors and converters.
            (refusal, failure) = (ToolRunner.Failed(slot.Call), thrown);
        }

        if (refusal is not null)
        {
            await slot.FinishAsync(refusal, failure).ConfigureAwait(false);
        }
    }

    private static string Excerpt(ReadOnlySpan<byte> sent) => sent.Length > MostShown ? Encoding.UTF8.GetString(sent[..MostShown]) + "..." : Encoding.UTF8.GetString(sent);

    private ToolResult? Refuse(CallSlot slot)
    {
        if (brokenOff)
        {
            return ToolResult.FromError("The call was not run, because the reply was cut off.");
        }

        if (request.Settings.ToolChoice is { AllowsCalls: false } || request.Tools.Count == 0)
        {
            return ToolResult.FromError($"The tool '{slot.Call.Name}' cannot be called: no tools are available. Answer without them.");
        }

        if (context.Agent.Tools.Find(slot.Call.Name) is not { } tool || (tool.IsLazy && !request.Tools.Contains(tool)))
        {
            return ToolResult.FromError($"There is no tool named '{slot.Call.Name}'. The tools are: {string.Join(", ", request.Tools.Select(offered => offered.Name))}.");
        }

        if (slot.Unusable is { } sent)
        {
            return ToolResult.FromError($"The call was not run: the arguments must be one complete JSON object, but were: {Excerpt(sent.Span)}");
        }

        if ((tool.Validate(slot.Call.Arguments) ?? HandoffBinding.Refuse(tool, handoffsTaken, _handsOff)) is { } error)
        {
            return error;
        }

        int? limit = context.Rules?.LimitOf(tool);
        if (!context.Run.TryCount(tool.Name, limit))
        {
            return ToolResult.FromError($"The call was not run: '{tool.Name}' has reached its limit of {limit} {(limit == 1 ? "call" : "calls")}. Do not call it again.");
        }

        _handsOff |= tool.Binding is HandoffBinding;
        slot.Tool = tool;
        return null;
    }
}
