using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>A request made ready for one wire on one host: its history is sound, and all of it can be sent.</summary>
internal sealed class WireRequest
{
    /// <summary>Stands in for the user where a provider needs one to speak.</summary>
    public const string Nudge = "Continue.";

    public WireRequest(Wire wire, Host host, ModelSettings settings)
    {
        Wire = wire;
        Host = host;
        Settings = settings;
    }

    public Wire Wire { get; }

    public Host Host { get; }

    public ModelSettings Settings { get; }

    /// <summary>The name on the provider data that this host makes and takes on this wire.</summary>
    public string Owner => field ??= Host.Wire == Wire.Format ? Host.Name : Host.Name + Wire.Suffix;

    /// <summary>Null in a conversion, which sends nothing.</summary>
    public Endpoint? Endpoint { get; private init; }

    public string Model { get; private init; } = "";

    public bool IsStreamed { get; private init; }

    public IReadOnlyList<Tool> Tools { get; private init; } = [];

    public IReadOnlyList<Message> Messages { get; private set; } = [];

    public string? Instructions { get; private set; }

    public OutputPlan? Output { get; private set; }

    /// <summary>The HTTP status of the attempt in hand, or zero before it has one.</summary>
    public int Status { get; set; }

    /// <summary>Whether OpenAI's own service answers, and not another server under its prefix.</summary>
    public bool IsOpenAI => Host.Has(HostTraits.OpenAI) && (Endpoint is not { IsElsewhere: true } || OpenAIModels.IsTheirs(Model));

    /// <summary>The choice to send, or null where the provider's default says the same.</summary>
    public ToolChoice? Choice => Tools.Count > 0 && Settings.ToolChoice is { AllowsCalls: false } or { RequiresCall: true } ? Settings.ToolChoice : null;

    public bool HasHostedTools => Settings.WebSearch == true || Settings.CodeExecution == true;

    public bool HasAnyTools => Tools.Count > 0 || HasHostedTools;

    /// <summary>The index of the last message that is marked for the cache, or -1.</summary>
    public int LastCachedMessage => Math.Min(Settings.Cache?.Messages ?? 0, Messages.Count) - 1;

    public static WireRequest ToSend(Wire wire, Host host, Endpoint endpoint, string model, ModelRequest request)
    {
        var ready = new WireRequest(wire, host, request.Settings) { Endpoint = endpoint, Model = model, IsStreamed = request.OnDelta is not null, Tools = request.Tools };
        ready.CheckSettings();
        ready.SetHistory(HistoryRepair.Repair(request.Messages), request.Instructions);
        if (wire.NeedsUserLast(ready) && !ready.EndsWithQuestion())
        {
            ready.Messages = [.. ready.Messages, Message.User(Nudge)];
        }

        if (ready.Choice is { RequiresCall: true } choice && !wire.CanForceCall(ready))
        {
            ready.Instructions = $"{ready.Instructions}\n\nYou must call {(choice.ToolName is null ? "a tool" : "the tool " + WireNames.Legal(choice.ToolName))} now.".TrimStart();
        }

        if (request.Output is not null)
        {
            ready.Output = new OutputPlan(request.Output, ready);
            ready.Instructions = ready.Output.AddTo(ready.Instructions);
        }

        return ready;
    }

    /// <summary>The tokens that a level stands for, where a provider takes a number.</summary>
    public static int ThinkingBudget(ThinkingLevel level) => level switch
    {
        ThinkingLevel.High => 16384,
        ThinkingLevel.Medium => 8192,
        _ => 2048,
    };

    public void SetHistory(IReadOnlyList<Message> messages, string? instructions)
    {
        Messages = HistoryAdapter.Adapt(messages, this);
        Instructions = string.IsNullOrWhiteSpace(instructions) ? null : instructions;
    }

    public bool Owns(ContentPart part) => part.ProviderData?.Provider == Owner;

    public bool OwnsAny(Message message) => message.Parts.Any(Owns);

    /// <summary>Whether all that this provider would see of some content is text.</summary>
    public bool IsOnlyText(IReadOnlyList<ContentPart> parts)
    {
        bool isText = true;
        for (int i = 0; i < parts.Count; i++)
        {
            isText &= parts[i] is TextPart || (parts[i] is ProviderPart && !Owns(parts[i]));
        }

        return isText;
    }

    /// <summary>What this provider left on a part, or empty.</summary>
    public ReadOnlySpan<byte> DataOf(ContentPart part) => Owns(part) ? part.ProviderData!.Json.Span : default;

    /// <summary>Sends back one thing that this provider left on a part, if it did.</summary>
    public void Echo(Utf8JsonWriter json, ContentPart part, ReadOnlySpan<byte> name)
    {
        if (RawJson.Find(DataOf(part), name) is { IsEmpty: false } value)
        {
            json.WriteRaw(name, value);
        }
    }

    /// <summary>The instructions and every system message, for a wire that has one place for them.</summary>
    public List<string> SystemTexts()
    {
        List<string> texts = Instructions is null ? [] : [Instructions];
        foreach (Message message in Messages)
        {
            if (message.Role == MessageRole.System && !string.IsNullOrWhiteSpace(message.Text))
            {
                texts.Add(message.Text);
            }
        }

        return texts;
    }

    public RequestBody WriteBody()
    {
        var body = new RequestBody();
        body.Json.WriteStartObject();
        Wire.WriteSettings(body, this);
        Wire.WriteHistory(body, this);
        body.Json.WriteEndObject();
        body.Json.Flush();
        if (string.IsNullOrWhiteSpace(Settings.ExtraBody))
        {
            return body;
        }

        using (body)
        {
            return ExtraBody.Merge(body, Settings.ExtraBody, Host.Name);
        }
    }

    /// <summary>Writes the temperature and the token cap, where they are set.</summary>
    public void WriteSampling(Utf8JsonWriter json, ReadOnlySpan<byte> capName, bool takesTemperature = true)
    {
        if (takesTemperature && Settings.Temperature is { } temperature)
        {
            json.WriteNumber("temperature"u8, temperature);
        }

        if (Settings.MaxOutputTokens is { } cap)
        {
            json.WriteNumber(capName, cap);
        }
    }

    public void WriteHostedTools(Utf8JsonWriter json, ReadOnlySpan<byte> webSearch, ReadOnlySpan<byte> codeExecution)
    {
        if (Settings.WebSearch == true)
        {
            json.WriteRawValue(webSearch, skipInputValidation: true);
        }

        if (Settings.CodeExecution == true)
        {
            json.WriteRawValue(codeExecution, skipInputValidation: true);
        }
    }

    private void CheckSettings()
    {
        if (Settings.Temperature is { } temperature && !(double.IsFinite(temperature) && temperature >= 0))
        {
            throw this.Unsupported("a temperature that is negative or not a number.");
        }

        if (Settings.Thinking is < ThinkingLevel.Off or > ThinkingLevel.High)
        {
            throw this.Unsupported($"the Thinking level {(int)Settings.Thinking}, which is not a ThinkingLevel.");
        }

        if (Settings.MaxOutputTokens < 1)
        {
            throw this.Unsupported("a MaxOutputTokens below 1.");
        }

        if (Settings.ToolChoice?.ToolName is { } name && Tools.Count > 0 && !Tools.Any(tool => tool.Name == name))
        {
            throw this.Unsupported($"a forced call to '{name}', which is not among the request's tools.");
        }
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

            if (message.Role != MessageRole.System && message.Parts.Any(part => part is TextPart text ? !string.IsNullOrWhiteSpace(text.Text) : part is not ProviderPart || Owns(part)))
            {
                return true;
            }
        }

        return false;
    }
}
