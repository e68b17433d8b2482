using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>A request made ready for one wire on one host: its history is sound, and all of it can be sent.</summary>
internal sealed partial class WireRequest(Wire wire, Host host, ModelSettings settings)
{
    public Wire Wire { get; } = wire;

    public Host Host { get; } = host;

    public ModelSettings Settings { get; } = settings;

    /// <summary>The name on the provider data that this host makes and takes on this wire.</summary>
    public string Owner => field ??= Host.Wire == Wire.Format ? Host.Name : Host.Name + Wire.OwnerSuffix;

    /// <summary>Null in a conversion.</summary>
    public Endpoint? Endpoint { get; private init; }

    /// <summary>Whether this serves a <see cref="WireConverter"/>, which sends nothing.</summary>
    public bool IsConversion => Endpoint is null;

    public string Model { get; private init; } = "";

    public bool IsStreamed { get; private init; }

    public IReadOnlyList<Tool> Tools { get; private init; } = [];

    public IReadOnlyList<Message> Messages { get; private set; } = [];

    public string? Instructions { get; private set; }

    public OutputPlan? Output { get; private set; }

    /// <summary>The HTTP status of the attempt in hand, or zero before it has one.</summary>
    public int Status { get; set; }

    /// <summary>Whether OpenAI's own service answers, and not another server under its prefix.</summary>
    public bool IsOpenAI =>
        Host.Has(HostTraits.OpenAI) && (Endpoint is not { IsElsewhere: true } || OpenAIModels.IsTheirs(Model));

    /// <summary>The choice to send, or null where the provider's default says the same.</summary>
    public ToolChoice? Choice
    {
        get
        {
            bool limitsModel = Settings.ToolChoice is { AllowsCalls: false } or { RequiresCall: true };
            return limitsModel && Tools.Count > 0 ? Settings.ToolChoice : null;
        }
    }

    public bool RequiresCall => Choice is { RequiresCall: true };

    public bool HasHostedTools => Settings.WebSearch == true || Settings.CodeExecution == true;

    public bool HasAnyTools => Tools.Count > 0 || HasHostedTools;

    /// <summary>The index of the last message that is marked for the cache, or -1.</summary>
    public int LastCachedMessage => Math.Min(Settings.Cache?.Messages ?? 0, Messages.Count) - 1;

    /// <summary>The tokens that a level stands for, where a provider takes a number.</summary>
    public static int ThinkingBudget(ThinkingLevel level) => level switch
    {
        ThinkingLevel.High => 16384,
        ThinkingLevel.Medium => 8192,
        _ => 2048,
    };

    /// <summary>Whether this provider made the part, and left its own data on it.</summary>
    public bool Owns(ContentPart part) => part.ProviderData?.Provider == Owner;

    public bool OwnsAny(Message message) => message.Parts.Any(Owns);

    /// <summary>Whether the part is a block that only another provider understands.</summary>
    public bool IsForeignBlock(ContentPart part) => part is ProviderPart && !Owns(part);

    /// <summary>Whether all that this provider would see of some content is text.</summary>
    public bool IsOnlyText(IReadOnlyList<ContentPart> parts)
    {
        for (int i = 0; i < parts.Count; i++)
        {
            if (parts[i] is not TextPart && !IsForeignBlock(parts[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>What this provider left on a part, or empty.</summary>
    public ReadOnlySpan<byte> DataOf(ContentPart part) => Owns(part) ? part.ProviderData!.Json.Span : default;

    /// <summary>Whether this provider left a value of this name on a part.</summary>
    public bool HasData(ContentPart part, ReadOnlySpan<byte> name) => RawJson.Has(DataOf(part), name);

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
}
