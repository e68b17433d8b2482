namespace TypedTools;

/// <summary>A call, and the request that it answers.</summary>
/// <param name="Call">The call, as one link of the middleware returned it.</param>
/// <param name="Request">The request that decides whether it may run.</param>
/// <param name="Aliases">What the model was offered in its place, if middleware has renamed the call.</param>
internal sealed record CallOrigin(ToolCall Call, ModelRequest Request, Tool[] Aliases)
{
    public bool AllowsCalls => Request.Tools.Count > 0 && Request.Settings.ToolChoice is not { AllowsCalls: false };

    /// <summary>The tool that the request lets this call run, if there is one.</summary>
    public Tool? FindOffered()
    {
        if (!AllowsCalls)
        {
            return null;
        }

        for (int i = 0; i < Request.Tools.Count; i++)
        {
            if (Request.Tools[i].Name == Call.Name)
            {
                return Request.Tools[i];
            }
        }

        return null;
    }
}
