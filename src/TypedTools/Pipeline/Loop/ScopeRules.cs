namespace TypedTools;

/// <summary>
/// The approval rules and call limits of one scope, and through <paramref name="outer"/> of all around it.
/// </summary>
internal sealed class ScopeRules(ScopeOptions scope, ToolTable tools, ScopeRules? outer)
{
    /// <summary>
    /// The tightest limit that any of the scopes puts on the tool, so that listing it again loosens nothing.
    /// </summary>
    public int? LimitOf(Tool tool)
    {
        int? limit = outer is null ? tool.MaxCalls : outer.LimitOf(tool);
        return Limits.Tightest(limit, tools.Find(tool.Name)?.MaxCalls);
    }

    public bool NeedsApproval(Tool tool, ReadOnlyMemory<byte> arguments)
    {
        // A guard on a tool holds even where an inner scope or a sub-agent lists it bare, under another name, or as
        // another copy: a second instance, or a new import.
        foreach (Tool guarded in tools.Guarded)
        {
            bool isSameTool = guarded.Name == tool.Name || guarded.RunsSameCodeAs(tool);
            if (isSameTool && guarded.NeedsApproval(arguments))
            {
                return true;
            }
        }

        return scope.RequiresApproval || IsSelected(tool) || outer?.NeedsApproval(tool, arguments) == true;
    }

    private bool IsSelected(Tool tool)
    {
        try
        {
            return scope.RequiresApprovalFor?.Invoke(tool) == true;
        }
        catch (Exception)
        {
            // A guard that cannot decide must ask.
            return true;
        }
    }
}
