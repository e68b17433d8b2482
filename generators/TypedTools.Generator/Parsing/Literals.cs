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

    public static bool IsInteger(object? value) =>
        value is sbyte or byte or short or ushort or int or uint or long or ulong;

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
            (SpecialType.System_String, string text) => new Literal(Text(text), JsonText.Quote(text)),
            (SpecialType.System_Char, char letter) => OfChar(letter),
            (SpecialType.System_Boolean, true) => new Literal("true", "true"),
            (SpecialType.System_Boolean, false) => new Literal("false", "false"),
            (SpecialType.System_DateTime, DateTime moment) => OfDateTime(moment),
            _ when !IsNumber(value) => null,
            (SpecialType.System_Double, _) => OfReal(value, keyword: "double", suffix: "d"),
            (SpecialType.System_Single, _) => OfReal(value, keyword: "float", suffix: "f"),
            (SpecialType.System_Decimal, _) => OfDecimal(value),
            _ => OfInteger(value, type),
        };
    }

    /// <summary>The C# for an attribute's argument, with its own type, or null for null.</summary>
    public static string? Boxed(TypedConstant constant)
    {
        object? value = constant.Scalar();
        if (value is null)
        {
            return null;
        }

        if (value is ITypeSymbol type)
        {
            return $"typeof({type.Code()})";
        }

        string? code = Of(value, constant.Type!)?.CSharp;
        bool hasItsType = value is string or int || constant.Kind == TypedConstantKind.Enum;
        return hasItsType ? code : $"({constant.Type!.Code()})({code})";
    }

    private static Literal OfChar(char letter) =>
        new Literal(SymbolDisplay.FormatLiteral(letter, quote: true), JsonText.Quote(letter.ToString()));

    private static Literal OfDateTime(DateTime moment) =>
        new Literal($"new global::System.DateTime({Number(moment.Ticks)})", Json: null);

    private static Literal OfReal(object value, string keyword, string suffix)
    {
        double number = Convert.ToDouble(value, CultureInfo.InvariantCulture);
        if (keyword == "float" && float.IsInfinity((float)number))
        {
            number = (float)number;
        }

        return number switch
        {
            double.NaN => new Literal($"{keyword}.NaN", Json: null),
            double.PositiveInfinity => new Literal($"{keyword}.PositiveInfinity", Json: null),
            double.NegativeInfinity => new Literal($"{keyword}.NegativeInfinity", Json: null),
            _ => new Literal(Number(value) + suffix, Number(value)),
        };
    }

    private static Literal? OfDecimal(object value)
    {
        double size = Math.Abs(Convert.ToDouble(value, CultureInfo.InvariantCulture));
        return size <= (double)decimal.MaxValue ? new Literal(Number(value) + "m", Number(value)) : null;
    }

    private static Literal? OfInteger(object value, ITypeSymbol type)
    {
        if (!IsInteger(value) || !Scalar.Known.TryGetValue(type.FullName(), out Scalar? scalar))
        {
            return null;
        }

        decimal number = Convert.ToDecimal(value, CultureInfo.InvariantCulture);
        bool fits = scalar.Range is { } range && number >= range.Min && number <= range.Max;
        return fits ? new Literal(Number(value), Number(value)) : null;
    }
}
