namespace TypedTools.AspNetCore;

/// <summary>What the chat endpoints speak.</summary>
public enum ChatProtocol
{
    /// <summary>Plain server-sent events, with one endpoint for messages and one for decisions.</summary>
    Events,

    /// <summary>The Vercel AI SDK's UI message stream, for <c>useChat</c>.</summary>
    AiSdk,
}
