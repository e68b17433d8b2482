using System.Text;

namespace TypedTools;

/// <summary>Decides, in call order and before anything runs, which of a reply's calls may go on.</summary>
internal sealed class Admission(RunContext context, ModelRequest request, bool isBrokenOff)
{
    private const int MostShown = 200;
    private const int MostHandoffs = 5;

    private bool _handsOff;

    public async ValueTask AdmitAsync(CallSlot slot)
    {
        ToolResult? refusal;
        Exception? failure = null;
        try
        {
            refusal = Admit(slot);
        }
        catch (Exception thrown) when (!context.IsFatal(thrown))
        {
            // Binding runs the user's constructors and converters.
            refusal = ToolRunner.Failed(slot.Call);
            failure = thrown;
        }

        if (refusal is not null)
        {
            await slot.FinishAsync(refusal, failure).ConfigureAwait(false);
        }
    }

    private static string Excerpt(ReadOnlySpan<byte> sent) =>
        sent.Length > MostShown ? Encoding.UTF8.GetString(sent[..MostShown]) + "..." : Encoding.UTF8.GetString(sent);

    /// <summary>Gives the call its tool and counts it, or returns why not.</summary>
    private ToolResult? Admit(CallSlot slot)
    {
        string name = slot.Call.Name;
        if (isBrokenOff)
        {
            return ToolResult.FromError("The call was not run, because the reply was cut off.");
        }

        if (request.Settings.ToolChoice is { AllowsCalls: false } || request.Tools.Count == 0)
        {
            return ToolResult.FromError(
                $"The tool '{name}' cannot be called: no tools are available. Answer without them.");
        }

        Tool? tool = context.Agent.Tools.Find(name);
        if (tool is null || (tool.IsLazy && !request.Tools.Contains(tool)))
        {
            string offered = ToolNames.Join(request.Tools);
            return ToolResult.FromError($"There is no tool named '{name}'. The tools are: {offered}.");
        }

        if (slot.UnusableArguments is { } sent)
        {
            return ToolResult.FromError(
                "The call was not run: the arguments must be one complete JSON object, but were: "
                + Excerpt(sent.Span));
        }

        if (tool.Validate(slot.Call.Arguments) is { } invalid)
        {
            return invalid;
        }

        if (tool.Binding.HandsOver && RefuseHandoff() is { } refusal)
        {
            return refusal;
        }

        int? limit = context.Rules?.LimitOf(tool);
        if (!context.Run.TryCount(name, limit))
        {
            string calls = limit == 1 ? "call" : "calls";
            return ToolResult.FromError(
                $"The call was not run: '{name}' has reached its limit of {limit} {calls}. Do not call it again.");
        }

        _handsOff |= tool.Binding.HandsOver;
        slot.Tool = tool;
        return null;
    }

    private ToolResult? RefuseHandoff()
    {
        if (_handsOff)
        {
            return ToolResult.FromError("The handoff was not made: one reply can hand off only once.");
        }

        if (context.Progress.Handoffs.Count >= MostHandoffs)
        {
            return ToolResult.FromError(
                $"The handoff was not made: the conversation has changed hands {MostHandoffs} times already. "
                + "Answer it yourself.");
        }

        return null;
    }
}
