using System.Text;

namespace TypedTools.Testing;

/// <summary>A call and what the model was told about it.</summary>
/// <param name="Name">The tool's name.</param>
/// <param name="Arguments">The arguments as JSON.</param>
/// <param name="Result">The result's text.</param>
/// <param name="IsError">Whether the call was refused or failed.</param>
public sealed record ToolRun(string Name, string Arguments, string Result, bool IsError = false)
{
    internal static List<ToolRun> In(IEnumerable<ModelRequest> requests)
    {
        List<ToolRun> runs = [];

        // A retried request carries the same results again.
        HashSet<ToolResultPart> seen = [];
        foreach (ModelRequest request in requests)
        {
            Message? lastReply = request.Messages.LastOrDefault(message => message.Role == MessageRole.Assistant);
            foreach (ToolResultPart result in request.ToolResults)
            {
                bool isNew = seen.Add(result);
                if (isNew)
                {
                    runs.Add(From(result, lastReply));
                }
            }
        }

        return runs;
    }

    private static ToolRun From(ToolResultPart result, Message? reply)
    {
        ToolCall? answered = reply?.ToolCalls.FirstOrDefault(call => call.Id == result.CallId);
        string arguments = answered is null ? "" : Encoding.UTF8.GetString(answered.Arguments.Span);
        return new ToolRun(result.Name, arguments, result.Text, result.IsError);
    }
}
