using System.Text.Json;

namespace TypedTools.Mcp;

/// <summary>The text blocks of a result, and the JSON values that they say. In doubt, they do not say one.</summary>
internal sealed class ResultText
{
    // JSON of this many bytes is not in a text by chance.
    private const int DistinctiveLength = 32;

    private readonly string[] _blocks;
    private readonly string _whole;
    private readonly JsonElement? _wholeAsJson;

    public ResultText(IEnumerable<ContentPart> parts)
    {
        _blocks = [.. parts.OfType<TextPart>().Select(part => part.Text)];
        _whole = string.Join('\n', _blocks);
        _wholeAsJson = JsonInText.Whole(_whole);
    }

    /// <summary>Whether the value is all that the text says.</summary>
    public bool Is(JsonElement value) =>
        _blocks.Length > 0 && (IsString(value, _whole) || AreEqual(_wholeAsJson, value));

    /// <summary>Whether the text says the value, perhaps among other things.</summary>
    public bool Holds(JsonElement value)
    {
        if (Is(value) || HoldsItemByItem(value))
        {
            return true;
        }

        return IsDistinctive(value) && _blocks.Any(block => BlockHolds(block, value));
    }

    // A bare number, a word or "[]" may mean something else where it stands. Named members say what they mean.
    private static bool IsDistinctive(JsonElement value) =>
        JsonBytes.Of(value).Length >= DistinctiveLength || HasNamedMembers(value);

    private static bool HasNamedMembers(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.GetPropertyCount() > 0,
        JsonValueKind.Array => value.EnumerateArray().Any(HasNamedMembers),
        _ => false,
    };

    private static bool HoldsItem(string block, JsonElement item) =>
        IsDistinctive(item) ? BlockHolds(block, item) : BlockIs(block, item);

    private static bool BlockHolds(string block, JsonElement value) =>
        value.ValueKind is JsonValueKind.Object or JsonValueKind.Array
            ? JsonInText.Containers(block).Any(found => AreEqual(found, value))
            : BlockIs(block, value);

    private static bool BlockIs(string block, JsonElement value) =>
        IsString(value, block) || AreEqual(JsonInText.Whole(block), value);

    private static bool IsString(JsonElement value, string text) =>
        value.ValueKind == JsonValueKind.String && value.ValueEquals(text);

    private static bool AreEqual(JsonElement? found, JsonElement value)
    {
        try
        {
            return found is not null && JsonElement.DeepEquals(found.Value, value);
        }
        catch (Exception failure) when (failure is ArgumentException or InvalidOperationException)
        {
            // An exponent too large to compare, or half of a surrogate pair.
            return false;
        }
    }

    // The Python SDK gives each item of a list a block of its own.
    private bool HoldsItemByItem(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
        && _blocks.Length > 0
        && _blocks.Length == value.GetArrayLength()
        && _blocks.Zip(value.EnumerateArray(), HoldsItem).All(isHeld => isHeld);
}
