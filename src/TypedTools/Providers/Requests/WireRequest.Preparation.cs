namespace TypedTools.Providers;

// Makes a caller's request into one that the provider takes.
internal sealed partial class WireRequest
{
    /// <summary>Stands in for the user where a provider needs one to speak.</summary>
    public const string Nudge = "Continue.";

    public static WireRequest ToSend(Wire wire, Host host, Endpoint endpoint, string model, ModelRequest request)
    {
        var ready = new WireRequest(wire, host, request.Settings)
        {
            Endpoint = endpoint,
            Model = model,
            IsStreamed = request.OnDelta is not null,
            Tools = request.Tools,
        };
        SettingsRules.Check(ready);
        ready.SetHistory(HistoryRepair.Repair(request.Messages), request.Instructions);
        if (wire.NeedsUserLast(ready) && !ready.EndsWithQuestion())
        {
            ready.Messages = [.. ready.Messages, Message.User(Nudge)];
        }

        if (ready.Choice is { RequiresCall: true } choice && !wire.CanForceCall(ready))
        {
            ready.DemandCallInWords(choice);
        }

        if (request.Output is not null)
        {
            ready.Output = new OutputPlan(request.Output, ready);
            ready.Instructions = ready.Output.AddTo(ready.Instructions);
        }

        return ready;
    }

    public void SetHistory(IReadOnlyList<Message> messages, string? instructions)
    {
        Messages = HistoryAdapter.Adapt(messages, this);
        Instructions = string.IsNullOrWhiteSpace(instructions) ? null : instructions;
    }

    private void DemandCallInWords(ToolChoice choice)
    {
        string tool = choice.ToolName is null ? "a tool" : "the tool " + WireNames.Legal(choice.ToolName);
        Instructions = $"{Instructions}\n\nYou must call {tool} now.".TrimStart();
    }

    private bool EndsWithQuestion()
    {
        for (int i = Messages.Count - 1; i >= 0; i--)
        {
            Message message = Messages[i];
            if (message.Role == MessageRole.Assistant)
            {
                // Anthropic goes on with a paused turn when it comes back as it is.
                return Wire.Format == WireFormat.Anthropic && message.Parts is [.., ProviderPart last] && Owns(last);
            }

            if (message.Role != MessageRole.System && message.Parts.Any(SaysSomething))
            {
                return true;
            }
        }

        return false;
    }

    private bool SaysSomething(ContentPart part) =>
        part is TextPart text ? !string.IsNullOrWhiteSpace(text.Text) : !IsForeignBlock(part);
}
