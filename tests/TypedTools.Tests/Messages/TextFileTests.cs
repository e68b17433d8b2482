using System.Text;

namespace TypedTools.Tests;

public class TextFileTests
{
    private const string Text = "name;price\r\nCafé “Zoë”;5 €\r\n";
    private static readonly Encoding Windows = CodePagesEncodingProvider.Instance.GetEncoding(1252);

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    public void Unicode_in_any_form_reaches_the_model_as_the_same_text(string name, bool mark) =>
        Assert.Equal(Text, Read(Encoding.GetEncoding(name).GetBytes(mark ? "\uFEFF" + Text : Text)));

    [Fact]
    public void A_code_page_is_refused_by_file_and_line_and_read_once_it_is_named()
    {
        string message = Refusal(Windows.GetBytes(Text));

        Assert.Contains("The file 'menu.csv' is not UTF-8: line 2 has the byte 0xE9", message);
        Assert.Contains("GetEncoding(1252)", message);
        Assert.Equal(Text, Read(Windows.GetBytes(Text), encoding: Windows));
    }

    [Fact]
    public void A_byte_order_mark_wins_over_a_named_encoding() => Assert.Equal(Text, Read(Encoding.UTF8.GetBytes("\uFEFF" + Text), encoding: Windows));

    [Theory]
    [InlineData("café", "text/plain; charset=\"ISO-8859-1\"")]
    [InlineData("<?xml version='1.0' encoding='ISO-8859-1'?><a>café</a>", null)]
    [InlineData("<html><meta charset=iso-8859-1>café", null)]
    public void A_declared_encoding_is_honoured(string text, string? mediaType) => Assert.Equal(text, Read(Encoding.Latin1.GetBytes(text), mediaType));

    [Fact]
    public void Text_that_would_be_misread_is_refused()
    {
        Assert.Contains("is not iso-8859-1", Refusal(Windows.GetBytes(Text), "text/csv; charset=latin1"));
        Assert.Contains("is not us-ascii", Refusal(Windows.GetBytes(Text), "text/csv; charset=us-ascii"));
        Assert.Contains("'klingon', which is not available", Refusal([65], "text/csv; charset=klingon"));
        Assert.Contains("is not utf-16", Refusal([0xFF, 0xFE, 65, 0, 66]));
        Assert.Contains("is binary", Refusal([.. "one stray\0zero"u8]));
        Assert.Contains("is binary", Refusal(Encoding.UTF32.GetBytes("no mark")));
        Assert.Contains("ISO-2022-JP", Refusal(CodePagesEncodingProvider.Instance.GetEncoding(50220).GetBytes("日本語")));
        Assert.Contains("is empty", Refusal([0xEF, 0xBB, 0xBF]));
    }

    private static string Read(byte[] data, string mediaType = null, Encoding encoding = null) =>
        Encoding.UTF8.GetString(Media.Document(data, mediaType, "menu.csv", encoding).Data.Span);

    private static string Refusal(byte[] data, string mediaType = null) => Assert.Throws<ArgumentException>(() => Read(data, mediaType)).Message;
}
