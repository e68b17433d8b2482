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

    /// <summary>Whether we made <see cref="Id"/> up.</summary>
    public bool HasOwnId { get; set; }

    public string? Name { get; set; }

    /// <summary>What the provider needs back with it.</summary>
    public JsonTree? Data { get; set; }

    /// <summary>Media that the model made.</summary>
    public Media? Media { get; init; }

    public string Text
    {
        get => _builder?.ToString() ?? _text;
        set => (_text, _builder) = (value, null);
    }

    /// <summary>The last character so far.</summary>
    public char Last { get; private set; }

    public void Append(string text)
    {
        Last = text.Length > 0 ? text[^1] : Last;
        if (_text.Length == 0)
        {
            _text = text;
        }
        else
        {
            (_builder ??= new StringBuilder(_text)).Append(text);
        }
    }

    /// <summary>Adds to <see cref="Data"/>.</summary>
    public void Keep(string key, JsonTree? value)
    {
        if (value is not null)
        {
            (Data ??= JsonTree.Object())[key] = value;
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
        ProviderData? data = Data is null ? null : new(owner, Data.ToUtf8());
        return Kind switch
        {
            DeltaKind.Arguments => new ToolCall(Id ?? "", Name ?? "", CallArguments.Normalize(Encoding.UTF8.GetBytes(Text))) { ProviderData = data },
            null when Media is not null => new Media(Media.Kind, Media.MediaType) { Data = Media.Data, Url = Media.Url, FileId = Media.FileId, FileProvider = Media.FileProvider, ProviderData = data },
            null => data is null ? null : new ProviderPart(data),
            _ when data is null && _text.Length == 0 => null,
            DeltaKind.Reasoning => new ReasoningPart(Text) { ProviderData = data },
            _ => new TextPart(Text) { ProviderData = data },
        };
    }
}
