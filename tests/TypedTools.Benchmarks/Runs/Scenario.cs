using System.Text;

namespace TypedTools.Benchmarks;

/// <summary>A run in which the model calls one tool and then answers.</summary>
internal sealed record Scenario
{
    public const string Model = "gpt-4o-mini";
    public const string Key = "unused";
    public const string Chunk = "word ";

    // Never dialled: the handler answers from memory.
    public static Uri BaseUrl { get; } = new("http://127.0.0.1/v1");

    public bool Streamed { get; init; }

    public int Tools { get; init; } = 20;

    public int Messages { get; init; } = 20;

    public int Chunks { get; init; } = 200;

    /// <summary>How many pieces the call's arguments are streamed in. With more than one, the call is an order that grows with them.</summary>
    public int Fragments { get; init; } = 1;

    public int ImageBytes { get; init; }

    public string Answer => new StringBuilder().Insert(0, Chunk, Chunks).ToString();

    public Call CreateCall() => Fragments == 1 ? Call.Calculate : Call.Order(Fragments / 10);

    /// <summary>The shop's first tools, with renamed copies if there are too few.</summary>
    public Tool[] CreateTools()
    {
        Tool[] all = [.. PeerTools.Methods.Select(method => Shop.Tools[PeerTools.NameOf(method.Method)])];
        return [.. Enumerable.Range(0, Tools).Select(i => i < all.Length ? all[i] : all[i % all.Length].WithName($"tool_{i}"))];
    }

    /// <summary>Messages of 200 characters that alternate, and end with the user's.</summary>
    public (bool IsUser, string Text)[] CreateHistory() => [.. Enumerable.Range(0, Messages).Select(i =>
        ((Messages - i) % 2 == 1, $"{i}: {string.Concat(Enumerable.Repeat("The parcel left the depot on Monday, and it should arrive this week. ", 3))}"[..200]))];

    public byte[]? CreateImage()
    {
        if (ImageBytes == 0)
        {
            return null;
        }

        byte[] image = new byte[ImageBytes];
        new Random(1).NextBytes(image);
        ReadOnlySpan<byte> png = [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];
        png.CopyTo(image);
        return image;
    }
}
