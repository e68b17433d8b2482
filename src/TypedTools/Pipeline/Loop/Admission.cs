using System.Text;

namespace TypedTools;

/// <summary>Decides, in call order and before anything runs, which of a reply's calls may go on.</summary>
/// <remarks>A call is judged by the request that it answers, which middleware may have changed.</remarks>
internal sealed class Admission(RunContext context, ModelRequest built, CallOrigins? origins, bool isBrokenOff)
{
    private const int MostShown = 200;
    private const int MostHandoffs = 5;

    private bool _handsOff;

    /// <summary>
    /// Checks again a call that a pause held back, since its tool may have changed. Nothing is stored.
    /// </summary>
    /// <returns>The call's outcome if it is refused.</returns>
    public static AttemptOutcome? Recheck(CallSlot slot)
    {
        if (slot.Tool is null)
        {
            return Refuse($"The call was not run: the tool '{slot.Call.Name}' is gone.");
        }

        return Validate(slot, slot.Tool);
    }

    public ValueTask AdmitAsync(CallSlot slot)
    {
        AttemptOutcome? refusal = Admit(slot);
        return refusal is { } outcome ? slot.FinishAsync(outcome.Result, outcome.Failure) : default;
    }

    private static AttemptOutcome? Validate(CallSlot slot, Tool tool)
    {
        try
        {
            return tool.Validate(slot.Call.Arguments) is { } error ? new AttemptOutcome(error) : null;
        }
        catch (Exception failure) when (!slot.Context.IsFatal(failure))
        {
            // Binding runs the user's constructors and converters.
            return new AttemptOutcome(ToolRunner.Failed(slot.Call), failure);
        }
    }

    private static AttemptOutcome Refuse(string reason) => new(ToolResult.FromError(reason));

    private static string Excerpt(ReadOnlySpan<byte> sent) =>
        sent.Length > MostShown ? Encoding.UTF8.GetString(sent[..MostShown]) + "..." : Encoding.UTF8.GetString(sent);

    /// <summary>Gives the call its tool and counts it, or returns why not.</summary>
    private AttemptOutcome? Admit(CallSlot slot)
    {
        string name = slot.Call.Name;
        if (isBrokenOff)
        {
            return Refuse("The call was not run, because the reply was cut off.");
        }

        CallOrigin origin = origins?.Of(slot.Sent!) ?? new CallOrigin(slot.Call, built, Aliases: []);
        if (!origin.AllowsCalls)
        {
            return Refuse($"The tool '{name}' cannot be called: no tools are available. Answer without them.");
        }

        if (origin.FindOffered() is not { } offered)
        {
            string names = ToolNames.Join(origin.Request.Tools);
            return Refuse($"There is no tool named '{name}'. The tools are: {names}.");
        }

        if (slot.UnusableArguments is { } sent)
        {
            return Refuse(
                "The call was not run: the arguments must be one complete JSON object, but were: "
                + Excerpt(sent.Span));
        }

        // What middleware offers under the name of a scope's tool only describes that tool, and may add guards.
        Tool? listed = context.Agent.Tools.Find(name);
        Tool tool = listed ?? offered;
        Tool[] standIns = offered == listed ? origin.Aliases : [offered, .. origin.Aliases];
        if (Validate(slot, tool) is { } invalid)
        {
            return invalid;
        }

        if (tool.Binding.HandsOver && RefuseHandoff(isListed: listed is not null) is { } refusal)
        {
            return refusal;
        }

        int? limit = LimitOf(tool, standIns);
        bool isCounted = context.Run.TryCount(name, limit);
        if (!isCounted)
        {
            string calls = limit == 1 ? "call" : "calls";
            return Refuse(
                $"The call was not run: '{name}' has reached its limit of {limit} {calls}. Do not call it again.");
        }

        _handsOff |= tool.Binding.HandsOver;
        slot.Tool = tool;
        slot.StandIns = standIns;
        slot.CanWait = listed is not null;
        return null;
    }

    private int? LimitOf(Tool tool, Tool[] standIns)
    {
        int? limit = context.Rules?.LimitOf(tool);
        foreach (Tool standIn in standIns)
        {
            limit = Limits.Tightest(limit, standIn.MaxCalls);
        }

        return limit;
    }

    private AttemptOutcome? RefuseHandoff(bool isListed)
    {
        // The run may pause inside the target, and a resume finds its way there through the scope.
        if (!isListed)
        {
            return Refuse("The handoff was not made: it must be one of a scope's tools.");
        }

        if (_handsOff)
        {
            return Refuse("The handoff was not made: one reply can hand off only once.");
        }

        if (context.Progress.HandoffCount >= MostHandoffs)
        {
            return Refuse(
                $"The handoff was not made: the conversation has changed hands {MostHandoffs} times already. "
                + "Answer it yourself.");
        }

        return null;
    }
}
