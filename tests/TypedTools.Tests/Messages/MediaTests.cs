using System.Text;

namespace TypedTools.Tests;

public class MediaTests
{
    private static readonly byte[] Png = Convert.FromHexString("89504E470D0A1A0AFBFFFE");

    [Theory]
    [InlineData("FFD8FFE0", "image/jpeg", MediaKind.Image)]
    [InlineData("89504E470D0A1A0A", "image/png", MediaKind.Image)]
    [InlineData("474946383761", "image/gif", MediaKind.Image)]
    [InlineData("474946383961", "image/gif", MediaKind.Image)]
    [InlineData("524946462400000057454250", "image/webp", MediaKind.Image)]
    [InlineData("255044462D312E37", "application/pdf", MediaKind.Document)]
    [InlineData("524946462400000057415645", "audio/wav", MediaKind.Audio)]
    [InlineData("49443304000000000000FFFB", "audio/mpeg", MediaKind.Audio)]
    [InlineData("494433030000FFFFFFFF", "audio/mpeg", MediaKind.Audio)]
    [InlineData("FFFB9064", "audio/mpeg", MediaKind.Audio)]
    [InlineData("4F6767530002", "audio/ogg", MediaKind.Audio)]
    [InlineData("664C614300000022", "audio/flac", MediaKind.Audio)]
    [InlineData("49443304000000000002AAAA664C614300", "audio/flac", MediaKind.Audio)]
    [InlineData("FFF15080", "audio/aac", MediaKind.Audio)]
    [InlineData("464F524D0000002E41494646", "audio/aiff", MediaKind.Audio)]
    public void The_first_bytes_decide_the_type_whatever_the_extension(string hex, string type, MediaKind kind)
    {
        Media media = Media.FromBytes(Convert.FromHexString(hex), fileName: "wrong.txt");

        Assert.Equal((type, kind), (media.MediaType, media.Kind));
    }

    [Theory]
    [InlineData("ID3,name\n1,a")]
    [InlineData("OggS are eggs")]
    [InlineData("RIFF raff and more")]
    public void Text_that_begins_like_a_signature_stays_text(string text) =>
        Assert.Equal("text/csv", Media.FromBytes(Encoding.UTF8.GetBytes(text), fileName: "A.CsV").MediaType);

    [Fact]
    public void An_unknown_type_says_what_to_pass()
    {
        string message = Assert.Throws<ArgumentException>(() => Media.FromBytes(new byte[] { 1, 2, 3 }, fileName: "scan.xyz")).Message;

        Assert.Contains("'scan.xyz'", message);
        Assert.Contains("Pass mediaType", message);
    }

    [Theory]
    [InlineData("image/jpeg", "image/png")]
    [InlineData("application/octet-stream", "image/png")]
    [InlineData("", "image/png")]
    public void An_images_bytes_win_over_a_label_that_is_wrong_or_says_nothing(string given, string type)
    {
        Assert.Equal(type, Media.Image(Png, given).MediaType);
        Assert.Equal(type, Media.FromDataUrl($"data:{given};base64,{Convert.ToBase64String(Png)}").MediaType);
    }

    [Theory]
    [InlineData("010203", " Image/JPG; q=1", "image/jpeg")]
    [InlineData("FFFB9064", "audio/pcm", "audio/pcm")]
    public void Any_other_given_type_is_used_in_its_usual_spelling(string hex, string given, string type) =>
        Assert.Equal(type, Media.FromBytes(Convert.FromHexString(hex), given).MediaType);

    [Fact]
    public void Content_of_the_wrong_kind_or_none_is_refused()
    {
        Assert.Contains("image/png is not audio", Assert.Throws<ArgumentException>(() => Media.Audio(Png)).Message);
        Assert.Contains("image/png is not a document", Assert.Throws<ArgumentException>(() => Media.Document(Png)).Message);
        Assert.Contains("'png' is not a media type", Assert.Throws<ArgumentException>(() => Media.Image(Png, "png")).Message);
        Assert.Contains("is empty", Assert.Throws<ArgumentException>(() => Media.Image(default, "image/png")).Message);
    }

    [Fact]
    public async Task Every_source_gives_the_same_bytes()
    {
        string path = Path.GetTempFileName();
        await File.WriteAllBytesAsync(path, Png);
        string base64 = Convert.ToBase64String(Png);
        Media[] all =
        [
            Media.FromFile(path),
            await Media.FromFileAsync(path),
            Media.FromStream(new MemoryStream([0, .. Png]) { Position = 1 }),
            await Media.FromStreamAsync(new MemoryStream(Png)),
            Media.FromBase64(base64),
            Media.FromBase64(base64.Insert(4, "\r\n")),
            Media.FromBase64(System.Buffers.Text.Base64Url.EncodeToString(Png)),
            Media.FromBase64("data:image/png;base64," + base64),
            Media.FromDataUrl("DATA:;BASE64," + Uri.EscapeDataString(base64)),
            Media.FromUrl(new Uri("data:image/png;base64," + base64)),
        ];
        File.Delete(path);

        Assert.All(all, media => Assert.Equal(("image/png", base64), (media.MediaType, Convert.ToBase64String(media.Data.Span))));
        Assert.Equal(Path.GetFileName(path), all[0].FileName);
    }

    [Theory]
    [InlineData("data:,1+1%20=%202", "1+1 = 2")]
    [InlineData("data:text/plain;charset=iso-8859-1,caf%E9", "café")]
    public void A_data_URL_may_hold_escaped_text(string url, string text) => Assert.Equal(text, Encoding.UTF8.GetString(Media.FromDataUrl(url).Data.Span));

    [Theory]
    [InlineData("data:image/png;base64")]
    [InlineData("data:image/png;base64,!!!!")]
    [InlineData("data:image/png;base64,AAAAA")]
    [InlineData("https://example.com/a,b.png")]
    public void A_malformed_data_URL_is_refused(string url) => Assert.Throws<ArgumentException>(() => Media.FromDataUrl(url));

    [Fact]
    public void A_URL_is_typed_by_its_path_or_by_the_caller()
    {
        Media byPath = Media.FromUrl("https://example.com/a.PDF?name=b.png#c.gif");
        Media byKind = Media.FromUrl("https://example.com/render.html", MediaKind.Image);

        Assert.Equal((MediaKind.Document, "application/pdf", true), (byPath.Kind, byPath.MediaType, byPath.Data.IsEmpty));
        Assert.Equal((MediaKind.Image, null), (byKind.Kind, byKind.MediaType));
    }

    [Theory]
    [InlineData("https://example.com/a?signature=secret", "Pass mediaType")]
    [InlineData("/home/secret.png", "Media.FromFile")]
    [InlineData("secret.png", "Media.FromFile")]
    public void A_URL_that_cannot_be_used_is_refused_without_repeating_it(string url, string advice)
    {
        string message = Assert.Throws<ArgumentException>(() => Media.FromUrl(url)).Message;

        Assert.Contains(advice, message);
        Assert.DoesNotContain("secret", message);
    }

    [Fact]
    public void A_copy_keeps_its_source()
    {
        Media media = Media.FromFileId("openai", "file-1", "image/png").WithDetail(ImageDetail.Low).WithFileName("a.png");

        Assert.Equal(("openai", "file-1", MediaKind.Image, ImageDetail.Low, "a.png"), (media.FileProvider, media.FileId, media.Kind, media.Detail, media.FileName));
    }

    [Fact]
    public void Any_bytes_give_media_or_an_argument_error()
    {
        byte[][] heads = [[], [0xFF, 0xFE], [0xFE, 0xFF], [0xFF, 0xFE, 0, 0], [.. "ID3\u0003"u8], [.. "RIFF"u8], [.. "<?xml encoding="u8]];
        var random = new Random(42);
        for (int i = 0; i < 2000; i++)
        {
            byte[] tail = new byte[random.Next(12)];
            random.NextBytes(tail);
            byte[] data = [.. heads[i % heads.Length], .. tail];
            Media media = null;

            Assert.True(Record.Exception(() => media = Media.FromBytes(data, fileName: "a.txt")) is null or ArgumentException, Convert.ToHexString(data));
            Assert.True(media?.MediaType != "text/plain" || System.Text.Unicode.Utf8.IsValid(media.Data.Span), Convert.ToHexString(data));
        }
    }
}
