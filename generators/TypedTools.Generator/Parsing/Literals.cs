using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Spells constants the same way in every culture.</summary>
internal static class Literals
{
    public static string Text(string value) => SymbolDisplay.FormatLiteral(value, quote: true);

    public static string Number(object value) =>
        ((IFormattable)value).ToString(value is double or float ? "R" : null, CultureInfo.InvariantCulture);

    public static bool IsNumber(object? value) => IsInteger(value) || value is float or double or decimal;

    public static bool IsInteger(object? value) => value is sbyte or byte or short or ushort or int or uint or long or ulong;

    /// <summary>A constant as a value of a type, or null if it cannot be one.</summary>
    public static Literal? Of(object value, ITypeSymbol type)
    {
        type = type.WithoutNullable();
        if (type is INamedTypeSymbol { TypeKind: TypeKind.Enum } enumType)
        {
            return IsInteger(value) ? EnumParser.Literal(enumType, value) : null;
        }

        return (type.SpecialType, value) switch
        {
            (SpecialType.System_String, string text) => new(Text(text), JsonText.Quote(text)),
            (SpecialType.System_Char, char letter) => new(SymbolDisplay.FormatLiteral(letter, quote: true), JsonText.Quote(letter.ToString())),
            (SpecialType.System_Boolean, bool flag) => flag ? new("true", "true") : new("false", "false"),
            (SpecialType.System_DateTime, DateTime moment) => new($"new global::System.DateTime({Number(moment.Ticks)})", null),
            _ when !IsNumber(value) => null,
            (SpecialType.System_Double, _) => Real(value, "double", "d"),
            (SpecialType.System_Single, _) => Real(value, "float", "f"),
            (SpecialType.System_Decimal, _) => Math.Abs(Convert.ToDouble(value, CultureInfo.InvariantCulture)) <= (double)decimal.MaxValue ? new(Number(value) + "m", Number(value)) : null,
            _ => IsInteger(value) && Scalar.Known.TryGetValue(type.FullName(), out Scalar? scalar) && scalar.Range is var (min, max)
                && Convert.ToDecimal(value, CultureInfo.InvariantCulture) is var number && number >= min && number <= max
                    ? new(Number(value), Number(value))
                    : null,
        };
    }

    /// <summary>The C# for an attribute's argument, with its own type, or null for null.</summary>
    public static string? Boxed(TypedConstant constant) => constant.Scalar() switch
    {
        null => null,
        ITypeSymbol type => $"typeof({type.Code()})",
        { } value when Of(value, constant.Type!)?.CSharp is var code => value is string or int || constant.Kind == TypedConstantKind.Enum ? code : $"({constant.Type!.Code()})({code})",
        _ => null,
    };

    private static Literal Real(object value, string keyword, string suffix)
    {
        double number = Convert.ToDouble(value, CultureInfo.InvariantCulture);
        number = keyword == "float" && float.IsInfinity((float)number) ? (float)number : number;
        return double.IsNaN(number) ? new($"{keyword}.NaN", null)
            : double.IsInfinity(number) ? new($"{keyword}.{(number > 0 ? "Positive" : "Negative")}Infinity", null)
            : new(Number(value) + suffix, Number(value));
    }
}
