using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Tool choice on OpenAI's two wires, which differ by one level of nesting.</summary>
internal static class OpenAIToolChoice
{
    public static void Write(Utf8JsonWriter json, WireRequest request)
    {
        if (request.Choice?.ToolName is { } name)
        {
            JsonTree choice = JsonTree.Object("type", "function");
            bool isNested = request.Wire.Format == WireFormat.ChatCompletions;
            choice[isNested ? "function" : "name"] = isNested ? JsonTree.Object("name", WireNames.Legal(name)) : WireNames.Legal(name);
            json.WriteRaw("tool_choice"u8, choice.ToUtf8());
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
}
