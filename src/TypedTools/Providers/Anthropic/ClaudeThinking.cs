using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>How Claude is to think in one request.</summary>
internal readonly struct ClaudeThinking
{
    private const int LeastBudget = 1024;

    private readonly ClaudeModel _model;
    private readonly ThinkingLevel? _level;
    private readonly int _budget;
    private readonly bool _isTurnedOff;
    private readonly bool _dropsStaleBlocks;

    public ClaudeThinking(WireRequest request, ClaudeModel model)
    {
        _model = model;
        _level = LevelFor(request, model);
        _budget = _level is { } level && !model.ThinksAdaptively ? Budget(level, request) : 0;
        _isTurnedOff = model.ThinksUnasked && !model.AlwaysThinks && request.Settings.Thinking == ThinkingLevel.Off;
        _dropsStaleBlocks = DropsStaleBlocks(request, model);
    }

    public bool IsAskedFor => _level is not null;

    public string? Effort => _level is { } level && _budget == 0 ? ReasoningEffort.Word(level) : null;

    /// <summary>The tokens to add to the default cap, since thinking counts against it.</summary>
    public int ExtraTokens
    {
        get
        {
            if (_level is { } level)
            {
                return WireRequest.ThinkingBudget(level);
            }

            return _model.ThinksUnasked && !_isTurnedOff ? WireRequest.ThinkingBudget(ThinkingLevel.High) : 0;
        }
    }

    /// <summary>
    /// Trimming, a summary or a change of tools alters what came before a thinking block, and such a model would then
    /// reject the whole request.
    /// </summary>
    public static bool DropsStaleBlocks(WireRequest request, ClaudeModel model) =>
        model.BindsThinking && request.Messages.Any(message => HasThought(message, request));

    public void Write(Utf8JsonWriter json)
    {
        if (!IsAskedFor && !_isTurnedOff && !_dropsStaleBlocks)
        {
            return;
        }

        json.WritePropertyName("thinking"u8);
        json.WriteStartTyped(TypeName());
        if (IsAskedFor && _model.HidesThinking)
        {
            json.WriteString("display"u8, "summarized"u8);
        }

        if (_budget > 0)
        {
            json.WriteNumber("budget_tokens"u8, _budget);
        }

        if (_dropsStaleBlocks)
        {
            json.WriteRaw("block_binding"u8, """{"prefix_mismatch_behavior":"drop_block"}"""u8);
        }

        json.WriteEndObject();
    }

    /// <summary>The level to think at, or null.</summary>
    private static ThinkingLevel? LevelFor(WireRequest request, ClaudeModel model)
    {
        ThinkingLevel? asked = request.Settings.Thinking;
        if (asked == ThinkingLevel.Off)
        {
            return model.AlwaysThinks ? ThinkingLevel.Low : null;
        }

        if (asked is null || model.ThinksUnasked)
        {
            return asked;
        }

        // A forced call rules thinking out, and so does a tool loop that began without a budget.
        if (!model.Thinks || request.RequiresCall)
        {
            return null;
        }

        return model.ThinksAdaptively || !IsInLoopWithoutThought(request) ? asked : null;
    }

    private static bool IsInLoopWithoutThought(WireRequest request)
    {
        Message? firstOfLoop = null;
        foreach (Message message in request.Messages)
        {
            if (message.Role is not (MessageRole.Assistant or MessageRole.User))
            {
                continue;
            }

            if (message.ToolCalls.Count == 0)
            {
                firstOfLoop = null;
            }
            else
            {
                firstOfLoop ??= message;
            }
        }

        return firstOfLoop is not null && !HasThought(firstOfLoop, request);
    }

    private static bool HasThought(Message message, WireRequest request) =>
        message.Parts.Any(part => part is ReasoningPart && request.Owns(part));

    private static int Budget(ThinkingLevel level, WireRequest request)
    {
        int wanted = WireRequest.ThinkingBudget(level);
        if (request.Settings.MaxOutputTokens is not { } cap)
        {
            return wanted;
        }

        if (cap <= LeastBudget)
        {
            throw request.Unsupported(
                $"thinking with a MaxOutputTokens of {LeastBudget} or less, which is the least that it may think for.");
        }

        return Math.Clamp(cap / 2, LeastBudget, wanted);
    }

    private ReadOnlySpan<byte> TypeName()
    {
        if (_isTurnedOff)
        {
            return "disabled"u8;
        }

        return _budget > 0 ? "enabled"u8 : "adaptive"u8;
    }
}
