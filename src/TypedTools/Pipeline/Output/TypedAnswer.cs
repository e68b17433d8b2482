using System.Text;

namespace TypedTools;

/// <summary>Between a model's text and a typed answer.</summary>
internal static class TypedAnswer
{
    private const string Fence = "```";

    /// <summary>The answer as UTF-8, without the code fence that a model with no native structured output often adds.</summary>
    public static byte[] Json(string answer)
    {
        string text = answer.Trim();
        if (text.StartsWith(Fence, StringComparison.Ordinal) && text.EndsWith(Fence, StringComparison.Ordinal) && text.IndexOf('\n') is > 0 and int firstLine)
        {
            text = text[firstLine..^Fence.Length];
        }

        return Encoding.UTF8.GetBytes(text);
    }

    public static Message Correction(string error) =>
        new(MessageRole.User, $"Your answer does not fit the required format.\n{error}\nAnswer again with only the corrected JSON.") { IsInterjection = true };
}
