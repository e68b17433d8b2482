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
            IReadOnlyList<ToolCall> calls = request.Messages.LastOrDefault(message => message.Role == MessageRole.Assistant)?.ToolCalls ?? [];
            foreach (ToolResultPart result in request.ToolResults.Where(seen.Add))
            {
                ReadOnlyMemory<byte> arguments = calls.FirstOrDefault(call => call.Id == result.CallId)?.Arguments ?? default;
                runs.Add(new(result.Name, Encoding.UTF8.GetString(arguments.Span), result.Text, result.IsError));
            }
        }

        return runs;
    }
}
