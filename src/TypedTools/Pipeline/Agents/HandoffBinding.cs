namespace TypedTools;

/// <summary>The tool behind a handoff. Calling it only ends the loop; the model step then runs the target.</summary>
internal sealed class HandoffBinding(Func<Step> findTarget) : ToolBinding
{
    private static readonly byte[] Schema =
        """{"type":"object","properties":{},"additionalProperties":false}"""u8.ToArray();

    public override bool HandsOver => true;

    public static Tool Create(string name, string description, Func<Step> target) =>
        new(Tool.Define(name, description, Schema), new HandoffBinding(target));

    /// <summary>Gives the conversation to the target of the handoff that ended a loop.</summary>
    public static async ValueTask<Conversation> TakeAsync(string name, Conversation conversation, RunContext context)
    {
        context.Progress.AddHandoff(name);
        conversation = conversation.WithHandoffs(context.Progress.Handoffs);
        await context.EmitAsync(new HandedOff(name)).ConfigureAwait(false);
        return await EnterTargetAsync(name, conversation, context, resume: null).ConfigureAwait(false);
    }

    /// <summary>Runs the target, or goes on inside it.</summary>
    public static async ValueTask<Conversation> EnterTargetAsync(
        string name,
        Conversation conversation,
        RunContext context,
        Frame? resume)
    {
        if (context.Agent.Tools.Find(name)?.Binding is not HandoffBinding handoff)
        {
            throw new ResumeException(
                $"The run paused after the handoff '{name}', and this workflow has no such handoff there.");
        }

        Step target = handoff.FindTarget();
        Conversation result = await target.EnterAsync(conversation, context.ForHandoff(), resume).ConfigureAwait(false);
        return result.Frame is null ? result : result.Within(new Frame { Handoff = name });
    }

    public override ToolResult? Validate(ReadOnlyMemory<byte> arguments) => null;

    // The target is given no arguments, whatever was sent.
    public override ReadOnlyMemory<byte>? Normalize(ReadOnlyMemory<byte> arguments) => CallArguments.None;

    public override ValueTask<ToolResult> InvokeAsync(
        object? target,
        ReadOnlyMemory<byte> arguments,
        ToolContext context,
        CancellationToken cancellationToken)
    {
        if (context.Host is not ToolAttempt attempt || attempt.Slot.Tool?.Binding != this)
        {
            throw new InvalidOperationException("A handoff works only when a run calls it, as one of a scope's tools.");
        }

        return ValueTask.FromResult(ToolResult.FromText("The conversation has been handed over. Go on with it."));
    }

    private Step FindTarget() =>
        findTarget() ?? throw new InvalidOperationException("The target of a handoff is null.");
}
