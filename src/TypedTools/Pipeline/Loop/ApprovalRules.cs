namespace TypedTools;

/// <summary>The approval rules of one scope, and through <paramref name="outer"/> of all around it.</summary>
internal sealed class ApprovalRules(ScopeOptions scope, ToolTable tools, ApprovalRules? outer)
{
    public bool Require(Tool tool, ReadOnlyMemory<byte> arguments)
    {
        // A guard on a tool holds even where an inner scope or a sub-agent lists the same method bare, or under another name.
        foreach (Tool guarded in tools.Guarded)
        {
            if (guarded.RunsSameCodeAs(tool) && guarded.NeedsApproval(arguments))
            {
                return true;
            }
        }

        return scope.RequiresApproval || scope.RequiresApprovalFor?.Invoke(tool) == true || outer?.Require(tool, arguments) == true;
    }
}
