namespace TypedTools;

/// <summary>What a request lets a model call.</summary>
internal static class Offer
{
    public static bool AllowsCalls(ModelRequest request) =>
        request.Tools.Count > 0 && request.Settings.ToolChoice is not { AllowsCalls: false };

    public static Tool? Find(ModelRequest request, string name)
    {
        for (int i = 0; i < request.Tools.Count; i++)
        {
            if (request.Tools[i].Name == name)
            {
                return request.Tools[i];
            }
        }

        return null;
    }
}
