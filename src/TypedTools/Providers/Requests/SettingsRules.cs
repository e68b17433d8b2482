namespace TypedTools.Providers;

/// <summary>Refuses the settings that no provider takes.</summary>
internal static class SettingsRules
{
    public static void Check(WireRequest request)
    {
        ModelSettings settings = request.Settings;
        if (settings.Temperature is { } temperature && (!double.IsFinite(temperature) || temperature < 0))
        {
            throw request.Unsupported("a temperature that is negative or not a number.");
        }

        if (settings.Thinking is < ThinkingLevel.Off or > ThinkingLevel.High)
        {
            throw request.Unsupported($"the Thinking level {(int)settings.Thinking}, which is not a ThinkingLevel.");
        }

        if (settings.MaxOutputTokens < 1)
        {
            throw request.Unsupported("a MaxOutputTokens below 1.");
        }

        if (settings.ToolChoice?.ToolName is { } name && request.Tools.Count > 0 && !HasTool(request, name))
        {
            throw request.Unsupported($"a forced call to '{name}', which is not among the request's tools.");
        }
    }

    private static bool HasTool(WireRequest request, string name) => request.Tools.Any(tool => tool.Name == name);
}
