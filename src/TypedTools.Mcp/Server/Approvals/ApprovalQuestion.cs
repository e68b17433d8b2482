using System.Text;
using System.Text.Json;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Mcp;

/// <summary>The form that a client's user is shown about a call, and what counts as a yes.</summary>
internal static class ApprovalQuestion
{
    private const string Field = "approve";

    public static bool CanBeAsked(McpServer server) =>
        server.ClientCapabilities?.Elicitation?.Form is not null && server.IsMrtrSupported;

    public static ElicitRequestParams About(string tool, ReadOnlyMemory<byte> arguments)
    {
        string shown = Encoding.UTF8.GetString(arguments.Span);
        var checkBox = new ElicitRequestParams.BooleanSchema { Title = "Approve", Default = true };
        return new ElicitRequestParams
        {
            Message = $"Run the tool '{tool}' with these arguments?\n{shown}",
            RequestedSchema = new ElicitRequestParams.RequestSchema { Properties = { [Field] = checkBox } },
        };
    }

    public static bool IsYes(ElicitResult? answer)
    {
        if (answer is not { IsAccepted: true })
        {
            return false;
        }

        if (answer.Content is { } form && form.TryGetValue(Field, out JsonElement checkBox))
        {
            return checkBox.ValueKind == JsonValueKind.True;
        }

        return true;
    }

    public static bool IsYes(InputResponse? answer)
    {
        try
        {
            return IsYes(answer?.Deserialize(InputResponse.ElicitResultJsonTypeInfo));
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
