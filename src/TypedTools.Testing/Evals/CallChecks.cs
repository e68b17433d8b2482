using System.Text.Json;

namespace TypedTools.Testing;

/// <summary>The checks on the calls that models made.</summary>
internal static class CallChecks
{
    public static EvalCheck Any(string name, Func<ToolCall, bool> matches) =>
        new(name, run => Verdict(run.Calls.Any(matches), run.Calls));

    public static EvalCheck None(string name, Func<ToolCall, bool> matches) =>
        new(name, run => Verdict(!run.Calls.Any(matches), run.Calls));

    // Were a method's own spelling not to match its tool's name, NotCalled would pass for ever.
    public static bool IsTo(ToolCall call, string tool)
    {
        string called = Plain(call.Name);
        string wanted = Plain(tool);
        return wanted == called || wanted == called + "ASYNC";
    }

    public static bool HasArguments(ToolCall call, JsonElement wanted) =>
        wanted.EnumerateObject().All(member => HasArgument(call, member));

    private static bool HasArgument(ToolCall call, JsonProperty wanted)
    {
        if (JsonText.TryParseObject(call.Arguments.Span) is not { } given)
        {
            return false;
        }

        return given.TryGetProperty(wanted.Name, out JsonElement value) && JsonElement.DeepEquals(wanted.Value, value);
    }

    private static string Plain(string name) => name.Replace("_", "", StringComparison.Ordinal).ToUpperInvariant();

    private static EvalVerdict Verdict(bool passed, IReadOnlyList<ToolCall> calls)
    {
        if (passed)
        {
            return new EvalVerdict(Passed: true);
        }

        if (calls.Count == 0)
        {
            return new EvalVerdict(Passed: false, "No tool was called.");
        }

        string made = string.Join(", ", calls.Select(EvalFormat.Call));
        return new EvalVerdict(Passed: false, $"The calls were: {made}");
    }
}
