using System.Text;

namespace TypedTools;

/// <summary>Between a model's text and a typed answer.</summary>
internal static class TypedAnswer
{
    private const string Fence = "```";

    /// <summary>
    /// The answer as UTF-8, without the code fence that a model with no native structured output often adds.
    /// </summary>
    public static byte[] Json(string answer)
    {
        string text = WithoutFence(answer.Trim());
        return Encoding.UTF8.GetBytes(text);
    }

    public static Message Correction(string error)
    {
        string text =
            $"Your answer does not fit the required format.\n{error}\nAnswer again with only the corrected JSON.";
        return new Message(MessageRole.User, text) { IsInterjection = true };
    }

    private static string WithoutFence(string text)
    {
        if (!text.StartsWith(Fence, StringComparison.Ordinal) || !text.EndsWith(Fence, StringComparison.Ordinal))
        {
            return text;
        }

        int firstLineEnd = text.IndexOf('\n');
        return firstLineEnd > 0 ? text[firstLineEnd..^Fence.Length] : text;
    }
}
