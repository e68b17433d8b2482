namespace TypedTools.Providers;

/// <summary>The ways in which hosts of one wire differ.</summary>
[Flags]
internal enum HostTraits
{
    None = 0,
    Images = 1 << 0,
    Documents = 1 << 1,
    Audio = 1 << 2,
    AllMedia = Images | Documents | Audio,

    /// <summary>It has no form for documents, and is given text files as text.</summary>
    TextFiles = 1 << 3,

    /// <summary>It is OpenAI's own service, with its limits on ids and media types.</summary>
    OpenAI = 1 << 4,

    NeedsNoKey = 1 << 5,

    /// <summary>It searches and runs code only through Responses.</summary>
    ToolsOnResponses = 1 << 6,

    /// <summary>It takes <c>web_search_options</c>.</summary>
    SearchOptions = 1 << 7,

    /// <summary>It streams usage unasked, and takes no <c>stream_options</c>.</summary>
    UsageUnasked = 1 << 8,

    /// <summary>Call ids are nine letters and digits.</summary>
    ShortIds = 1 << 9,

    /// <summary>Only the assistant may speak after a tool.</summary>
    AssistantAfterTool = 1 << 10,

    /// <summary>A history cannot end with the assistant.</summary>
    UserLast = 1 << 11,

    /// <summary>Reasoning is not sent back.</summary>
    DropsReasoning = 1 << 12,

    /// <summary>Each message with calls needs <c>reasoning_content</c>, even an empty one.</summary>
    ReasoningWithCalls = 1 << 13,

    /// <summary>It takes <c>cache_control</c> markers.</summary>
    CacheMarkers = 1 << 14,

    /// <summary>It has a JSON mode, and cannot be relied on to take a schema.</summary>
    JsonModeOnly = 1 << 15,

    /// <summary>A model that is held to an output schema can still call tools.</summary>
    SchemaWithTools = 1 << 16,
}
