namespace TypedTools;

/// <summary>Who a message is from.</summary>
public enum MessageRole
{
    /// <summary>The person, or the program, that asks.</summary>
    User,

    /// <summary>The model.</summary>
    Assistant,

    /// <summary>The results of the calls in the assistant message before it.</summary>
    Tool,

    /// <summary>
    /// Standing text inside a history, such as a summary. A scope's instructions are not stored this way.
    /// </summary>
    System,
}
