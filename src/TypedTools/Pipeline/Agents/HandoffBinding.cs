namespace TypedTools;

/// <summary>The tool behind a handoff. Calling it only ends the loop; the model step then runs the target.</summary>
internal sealed class HandoffBinding(Func<Step> findTarget) : ToolBinding
{
    private const int MaxHops = 5;

    private static readonly byte[] Schema = """{"type":"object","properties":{},"additionalProperties":false}"""u8.ToArray();

    private Step Target => findTarget() ?? throw new InvalidOperationException("The target of a handoff is null.");

    public static Tool Create(string name, string description, Func<Step> target) => new(Tool.FromSchema(name, description, Schema).Definition, new HandoffBinding(target));

    public static ToolResult? Refuse(Tool tool, int hopsTaken, bool replyHandsOff) =>
        tool.Binding is not HandoffBinding ? null
        : replyHandsOff ? ToolResult.FromError("The handoff was not made: one reply can hand off only once.")
        : hopsTaken >= MaxHops ? ToolResult.FromError($"The handoff was not made: the conversation has changed hands {MaxHops} times already. Answer it yourself.")
        : null;

    public static async ValueTask<Conversation> TakeAsync(string name, Conversation conversation, RunContext context, Frame? resume)
    {
        if (context.Agent.Tools.Find(name)?.Binding is not HandoffBinding handoff)
        {
            throw new ResumeException($"The run paused after the handoff '{name}', and this workflow has no such handoff there.");
        }

        if (resume is null)
        {
            conversation = conversation.WithHandoff(name);
            await context.EmitAsync(new HandedOff(name)).ConfigureAwait(false);
        }

        Conversation result = await handoff.Target.EnterAsync(conversation, context with { Agent = AgentSetup.Default }, resume).ConfigureAwait(false);
        return result.Frame is null ? result : result.Within(new Frame { Handoff = name });
    }

    public override ToolResult? Validate(ReadOnlyMemory<byte> arguments) => null;

    public override ValueTask<ToolResult> InvokeAsync(object? target, ReadOnlyMemory<byte> arguments, ToolContext context, CancellationToken cancellationToken) =>
        context.Host is ToolAttempt attempt && attempt.Slot.Tool?.Binding == this
            ? new(ToolResult.FromText("The conversation has been handed over. Go on with it."))
            : throw new InvalidOperationException("A handoff works only when a run calls it, as one of a scope's tools.");
}
