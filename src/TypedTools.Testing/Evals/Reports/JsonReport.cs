using System.Text;
using System.Text.Json;

namespace TypedTools.Testing;

/// <summary>The report for other programs. Within one version, members are only ever added.</summary>
internal static class JsonReport
{
    public static string Render(EvalReport report)
    {
        byte[] json = JsonText.Write(writer => WriteReport(writer, report), indented: true);
        return Encoding.UTF8.GetString(json);
    }

    private static void WriteReport(Utf8JsonWriter writer, EvalReport report)
    {
        writer.WriteStartObject();
        writer.WriteNumber("version", 1);
        writer.WriteNumber("passed", report.Passed);
        writer.WriteNumber("failed", report.Failed);
        writer.WriteNumber("skipped", report.Skipped);
        WriteSpending(writer, report.Duration, report.Usage, report.JudgeUsage);
        WriteObjects(writer, "cases", report.Results, result => WriteCase(writer, result));
        writer.WriteEndObject();
    }

    private static void WriteCase(Utf8JsonWriter writer, EvalResult result)
    {
        writer.WriteString("name", result.Name);
        writer.WriteString("outcome", result.Outcome.ToString().ToLowerInvariant());
        WriteSpending(writer, result.Duration, result.Usage, result.JudgeUsage);
        writer.WriteString("prompt", result.Case.Prompt);
        writer.WriteString("answer", result.Conversation?.Text);
        writer.WriteString("stopReason", result.Conversation?.StopReason.ToString());
        writer.WriteString("error", result.Error is null ? null : EvalFormat.Error(result.Error));
        WriteObjects(writer, "calls", result.Calls, call =>
        {
            writer.WriteString("name", call.Name);
            writer.WriteString("arguments", Encoding.UTF8.GetString(call.Arguments.Span));
        });
        WriteObjects(writer, "checks", result.Checks, check =>
        {
            writer.WriteString("name", check.Name);
            writer.WriteBoolean("passed", check.Passed);
            writer.WriteString("reason", check.Reason);
        });
    }

    private static void WriteSpending(Utf8JsonWriter writer, TimeSpan duration, Usage usage, Usage judgeUsage)
    {
        writer.WriteNumber("seconds", Math.Round(duration.TotalSeconds, digits: 3));
        WriteUsage(writer, "usage", usage);
        WriteUsage(writer, "judgeUsage", judgeUsage);
    }

    private static void WriteUsage(Utf8JsonWriter writer, string name, Usage usage)
    {
        writer.WriteStartObject(name);
        writer.WriteNumber("inputTokens", usage.InputTokens);
        writer.WriteNumber("outputTokens", usage.OutputTokens);
        if (usage.Cost is { } cost)
        {
            writer.WriteNumber("cost", cost);
        }

        writer.WriteEndObject();
    }

    private static void WriteObjects<T>(
        Utf8JsonWriter writer,
        string name,
        IEnumerable<T> items,
        Action<T> writeMembers)
    {
        writer.WriteStartArray(name);
        foreach (T item in items)
        {
            writer.WriteStartObject();
            writeMembers(item);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }
}
