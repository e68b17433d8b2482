namespace TypedTools.Testing;

/// <summary>What scripts and assertions most often ask of a request.</summary>
public static class ModelRequestExtensions
{
    extension(ModelRequest request)
    {
        /// <summary>The text of the last user message, or empty.</summary>
        public string Prompt =>
            request.Messages.LastOrDefault(message => message.Role == MessageRole.User)?.Text ?? "";

        /// <summary>How many replies the model has given since the last user message.</summary>
        public int Round => request.Messages
            .Reverse()
            .TakeWhile(message => message.Role != MessageRole.User)
            .Count(message => message.Role == MessageRole.Assistant);

        /// <summary>The results of the calls in the model's last reply.</summary>
        public IReadOnlyList<ToolResultPart> ToolResults =>
        [
            .. request.Messages
                .Reverse()
                .TakeWhile(message => message.Role != MessageRole.Assistant)
                .Reverse()
                .SelectMany(message => message.ToolResults),
        ];
    }
}
