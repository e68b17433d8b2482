using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Tool choice on OpenAI's two wires, which differ by one level of nesting.</summary>
internal static class OpenAIToolChoice
{
    public static void Write(Utf8JsonWriter json, WireRequest request)
    {
        if (request.Choice?.ToolName is { } name)
        {
            json.WriteRaw("tool_choice"u8, ChoiceOf(WireNames.Legal(name), request.Wire.Format).ToUtf8());
        }
        else if (request.Choice is { } choice)
        {
            json.WriteString("tool_choice"u8, choice.RequiresCall ? "required"u8 : "none"u8);
        }

        if (request.Tools.Count > 0 && request.Settings.ParallelToolCalls is { } parallel)
        {
            json.WriteBoolean("parallel_tool_calls"u8, parallel);
        }
    }

    private static JsonTree ChoiceOf(string toolName, WireFormat wire)
    {
        JsonTree choice = JsonTree.Object("type", "function");
        if (wire == WireFormat.ChatCompletions)
        {
            choice["function"] = JsonTree.Object("name", toolName);
        }
        else
        {
            choice["name"] = toolName;
        }

        return choice;
    }
}
