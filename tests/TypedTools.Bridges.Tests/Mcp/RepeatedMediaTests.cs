using System.Buffers.Text;
using System.Text.Json;
using ModelContextProtocol.Protocol;

namespace TypedTools.Bridges.Tests;

public sealed class RepeatedMediaTests
{
    private static readonly string Png = Convert.ToBase64String(PngBytes);

    public static TheoryData<string, string> Spellings => new()
    {
        { "data:image/png;base64," + Png, "data:image/png;base64,[attached]" },
        { $"![chart](data:image/png;base64,{Png})", "![chart](data:image/png;base64,[attached])" },
        { Png.TrimEnd('='), "[attached]" },
        { Base64Url.EncodeToString(PngBytes), "[attached]" },
        { Png.Insert(76, "\n"), "[attached]" },
        { Png.Insert(64, "\r\n"), "[attached]" },
    };

    [Theory, MemberData(nameof(Spellings))]
    public async Task An_image_does_not_reach_the_model_again_as_text(string sent, string seen)
    {
        ContentBlock image = ImageContentBlock.FromBytes(PngBytes, "image/png");

        Assert.Equal($$"""{"u":"{{seen}}","w":1}""", await TextAsync(image, new { u = sent, w = 1 }));
    }

    [Fact]
    public async Task A_document_that_is_shown_as_text_is_not_repeated_as_base64()
    {
        byte[] notes = Utf8("The notes of the meeting, at some length.");

        string text = await TextAsync(Blob(notes), new { data = notes });

        Assert.EndsWith("length.\n{\"data\":\"[attached]\"}", text);
    }

    [Fact]
    public async Task A_word_that_happens_to_hold_the_base64_of_a_tiny_file_is_kept()
    {
        Assert.EndsWith("""{"rating":"AAAA+"}""", await TextAsync(Blob(new byte[3]), new { rating = "AAAA+" }));
    }

    private static EmbeddedResourceBlock Blob(byte[] data) => new() { Resource = BlobResourceContents.FromBytes(data, "files://a", "text/plain") };

    private static async Task<string> TextAsync(ContentBlock block, object structured)
    {
        var answer = new CallToolResult { Content = [block], StructuredContent = JsonSerializer.SerializeToElement(structured) };
        return (await StructuredContentTests.SeenByModelAsync(answer)).Text;
    }
}
