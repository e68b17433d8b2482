namespace TypedTools;

/// <summary>Names tools in a message.</summary>
internal static class ToolNames
{
    public static string Join(IEnumerable<Tool> tools) => string.Join(", ", tools.Select(tool => tool.Name));
}
