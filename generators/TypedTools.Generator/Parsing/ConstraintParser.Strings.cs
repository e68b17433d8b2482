using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

internal sealed partial class ConstraintParser
{
    private const int DefaultMatchTimeout = 2000;
    private const string EmailPattern = @"^[^@\r\n]+@[^@\r\n]+\z";
    private const string UrlPattern = "^(?i:https?|ftp)://";

    private static bool HasLength(string text, int min, int max)
    {
        int length = text.Count(letter => !char.IsLowSurrogate(letter));
        return length >= min && length <= max;
    }

    private static int MatchTimeoutOf(AttributeData attribute) =>
        attribute.Named("MatchTimeoutInMilliseconds") is int given and > 0 and < int.MaxValue
            ? given
            : DefaultMatchTimeout;

    private Constraint? ForString(AttributeData attribute, Func<AttributeData, Constraint?> parse)
    {
        if (Family != ScalarFamily.String)
        {
            return Unfit(attribute, "it applies to strings");
        }

        return parse(attribute);
    }

    private NotBlankConstraint? ParseRequired(AttributeData attribute)
    {
        bool refusesBlank = Family == ScalarFamily.String && attribute.Named("AllowEmptyStrings") is not true;
        return refusesBlank ? new NotBlankConstraint() : null;
    }

    private Constraint? ParseStringLength(AttributeData attribute) =>
        ParseLength(attribute, attribute.Named("MinimumLength") as int?, attribute.Argument() as int?);

    private EmailConstraint ParseEmailAddress(AttributeData attribute)
    {
        CheckDefault(attribute, value => Regex.IsMatch((string)value, EmailPattern));
        return new EmailConstraint();
    }

    private UrlConstraint ParseUrl(AttributeData attribute)
    {
        CheckDefault(attribute, value => Regex.IsMatch((string)value, UrlPattern));
        return new UrlConstraint();
    }

    private Constraint? ParsePattern(AttributeData attribute)
    {
        string pattern = attribute.Argument() as string ?? "";
        try
        {
            // Alone first, since wrapping could balance its brackets.
            _ = new Regex(pattern);
            TimeSpan timeout = TimeSpan.FromMilliseconds(DefaultMatchTimeout);
            var whole = new Regex($@"\A(?:{pattern})\z", RegexOptions.CultureInvariant, timeout);
            CheckDefault(attribute, value => whole.IsMatch((string)value));
            return new PatternConstraint(pattern, MatchTimeoutOf(attribute));
        }
        catch (Exception failure) when (failure is ArgumentException or RegexMatchTimeoutException)
        {
            string cause = failure.Message.TrimEnd('.');
            return Unfit(attribute, $"its pattern does not work ({cause})");
        }
    }
}
