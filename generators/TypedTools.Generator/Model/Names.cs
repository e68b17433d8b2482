using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace TypedTools.Generator.Model;

/// <summary>Naming rules. Those for the wire give what System.Text.Json's policies give.</summary>
internal static class Names
{
    private const string AsyncSuffix = "Async";
    private const int MaxToolNameLength = 64;
    private const char FirstNoncharacter = '\uFDD0';

    public static string CamelCase(string name)
    {
        char[] letters = name.ToCharArray();
        for (int i = 0; i < letters.Length && char.IsUpper(letters[i]); i++)
        {
            // The last capital of an acronym starts the next word.
            if (i > 0 && i + 1 < letters.Length && !char.IsUpper(letters[i + 1]))
            {
                break;
            }

            letters[i] = char.ToLowerInvariant(letters[i]);
        }

        return new string(letters);
    }

    public static string SnakeCase(string name)
    {
        var snake = new StringBuilder(name.Length + 4);
        bool inWord = false;
        bool afterCapital = false;
        for (int i = 0; i < name.Length; i++)
        {
            bool isCapital = char.IsUpper(name[i]);
            bool beforeSmallLetter = i + 1 < name.Length && char.IsLower(name[i + 1]);
            bool startsWord = isCapital && (!afterCapital || beforeSmallLetter);
            if (startsWord && inWord)
            {
                snake.Append('_');
            }

            snake.Append(char.ToLowerInvariant(name[i]));
            inWord = isCapital || char.IsLower(name[i]) || char.IsDigit(name[i]);
            afterCapital = isCapital;
        }

        return snake.ToString();
    }

    public static string WithoutAsync(string name)
    {
        bool hasSuffix = name.Length > AsyncSuffix.Length && name.EndsWith(AsyncSuffix, StringComparison.Ordinal);
        return hasSuffix ? name.Substring(0, name.Length - AsyncSuffix.Length) : name;
    }

    public static string Escape(string identifier) =>
        SyntaxFacts.GetKeywordKind(identifier) == SyntaxKind.None ? identifier : "@" + identifier;

    /// <summary>The name itself, or the first numbered form of it that is free.</summary>
    public static string Unique(string name, Func<string, bool> isFree)
    {
        string candidate = name;
        for (int number = 2; !isFree(candidate); number++)
        {
            candidate = name + number.ToString(CultureInfo.InvariantCulture);
        }

        return candidate;
    }

    public static bool IsLegalToolName(string name) =>
        name.Length is > 0 and <= MaxToolNameLength
        && name.All(IsLegal)
        && !char.IsDigit(name[0])
        && name[0] != '-';

    /// <summary>The nearest name that every provider accepts.</summary>
    public static string ToLegalToolName(string name)
    {
        IEnumerable<char> letters = WithoutAccents(name).Select(letter => IsLegal(letter) ? letter : '_');
        string legal = string.Concat(letters).Trim('_', '-');
        if (legal.Length == 0)
        {
            return "tool";
        }

        if (char.IsDigit(legal[0]))
        {
            legal = "tool_" + legal;
        }

        return legal.Substring(0, Math.Min(legal.Length, MaxToolNameLength));
    }

    private static IEnumerable<char> WithoutAccents(string name)
    {
        // Normalize throws on what is not a character.
        string valid = string.Concat(name.Where(letter => !char.IsSurrogate(letter) && letter < FirstNoncharacter));
        return valid
            .Normalize(NormalizationForm.FormD)
            .Where(letter => CharUnicodeInfo.GetUnicodeCategory(letter) != UnicodeCategory.NonSpacingMark);
    }

    private static bool IsLegal(char letter) =>
        letter is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '_' or '-';
}
