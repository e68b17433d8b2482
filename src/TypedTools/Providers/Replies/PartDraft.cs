using System.Text;

namespace TypedTools.Providers;

/// <summary>A part of a reply that is still arriving.</summary>
/// <param name="kind">What its text is, or null for a block that only the provider understands.</param>
internal sealed class PartDraft(DeltaKind? kind)
{
    private string _text = "";
    private StringBuilder? _builder;

    public DeltaKind? Kind { get; } = kind;

    /// <summary>Where the provider put it, or -1.</summary>
    public int Index { get; init; } = -1;

    public string? Id { get; set; }

    public bool HasMadeUpId { get; set; }

    public string? Name { get; set; }

    /// <summary>What the provider needs back with it.</summary>
    public JsonTree? Data { get; set; }

    /// <summary>Media that the model made.</summary>
    public Media? Media { get; init; }

    public string Text
    {
        get => _builder?.ToString() ?? _text;
        set
        {
            _text = value;
            _builder = null;
        }
    }

    public char LastChar { get; private set; }

    public void Append(string text)
    {
        if (text.Length > 0)
        {
            LastChar = text[^1];
        }

        if (_text.Length == 0)
        {
            _text = text;
        }
        else
        {
            _builder ??= new StringBuilder(_text);
            _builder.Append(text);
        }
    }

    /// <summary>Adds to <see cref="Data"/>.</summary>
    public void Keep(string key, JsonTree? value)
    {
        if (value is not null)
        {
            Data ??= JsonTree.Object();
            Data[key] = value;
        }
    }

    /// <summary>Adds to a list in <see cref="Data"/>.</summary>
    public void KeepInList(string key, JsonTree? item)
    {
        if (item is not null)
        {
            JsonTree list = Data?[key] is { IsArray: true } known ? known : JsonTree.Array();
            list.Items.Add(item);
            Keep(key, list);
        }
    }

    public ContentPart? ToPart(string owner)
    {
        ProviderData? data = Data is null ? null : new ProviderData(owner, Data.ToUtf8());
        return Kind switch
        {
            DeltaKind.Arguments => ToCall(data),
            null when Media is not null => WithData(Media, data),
            null when data is not null => new ProviderPart(data),
            null => null,
            _ when data is null && _text.Length == 0 => null,
            DeltaKind.Reasoning => new ReasoningPart(Text) { ProviderData = data },
            _ => new TextPart(Text) { ProviderData = data },
        };
    }

    private static Media WithData(Media media, ProviderData? data) => new(media.Kind, media.MediaType)
    {
        Data = media.Data,
        Url = media.Url,
        FileId = media.FileId,
        FileProvider = media.FileProvider,
        ProviderData = data,
    };

    private ToolCall ToCall(ProviderData? data)
    {
        ReadOnlyMemory<byte> arguments = CallArguments.Normalize(Encoding.UTF8.GetBytes(Text));
        return new ToolCall(Id ?? "", Name ?? "", arguments) { ProviderData = data };
    }
}
