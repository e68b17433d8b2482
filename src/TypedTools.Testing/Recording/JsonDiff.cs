using System.Text;
using System.Text.Json;

namespace TypedTools.Testing;

/// <summary>Says where two JSON values differ. The order of keys and the spelling of numbers do not count.</summary>
internal static class JsonDiff
{
    private const int ShownBeforeChange = 40;
    private const int LongestExcerpt = 160;

    /// <summary>One line for each difference. A default element stands for a value that is absent.</summary>
    public static IEnumerable<string> Between(JsonElement expected, JsonElement actual, string path) =>
        (expected.ValueKind, actual.ValueKind) switch
        {
            (JsonValueKind.Object, JsonValueKind.Object) => BetweenObjects(expected, actual, path),
            (JsonValueKind.Array, JsonValueKind.Array) => BetweenArrays(expected, actual, path),
            (JsonValueKind.Undefined, JsonValueKind.Undefined) => [],
            _ when expected.ValueKind == actual.ValueKind && JsonElement.DeepEquals(expected, actual) => [],
            _ => [Describe(Show(expected), Show(actual), path)],
        };

    private static IEnumerable<string> BetweenObjects(JsonElement expected, JsonElement actual, string path) =>
        expected.EnumerateObject()
            .Concat(actual.EnumerateObject())
            .Select(property => property.Name)
            .Distinct()
            .SelectMany(name => Between(Member(expected, name), Member(actual, name), $"{path}.{name}"));

    private static IEnumerable<string> BetweenArrays(JsonElement expected, JsonElement actual, string path)
    {
        JsonElement[] wanted = [.. expected.EnumerateArray()];
        JsonElement[] found = [.. actual.EnumerateArray()];
        return Enumerable.Range(0, Math.Max(wanted.Length, found.Length))
            .SelectMany(i => Between(wanted.ElementAtOrDefault(i), found.ElementAtOrDefault(i), $"{path}[{i}]"));
    }

    private static JsonElement Member(JsonElement owner, string name) =>
        owner.TryGetProperty(name, out JsonElement value) ? value : default;

    private static string Show(JsonElement value) => value.ValueKind == JsonValueKind.Undefined
        ? "nothing"
        : Encoding.UTF8.GetString(JsonText.Write(value.WriteTo));

    private static string Describe(string expected, string actual, string path)
    {
        // A change deep inside a long prompt must be in the part that is shown.
        int change = expected.AsSpan().CommonPrefixLength(actual);
        int start = Math.Max(change - ShownBeforeChange, 0);
        return $"{path}: expected {Excerpt(expected, start)}, got {Excerpt(actual, start)}";
    }

    private static string Excerpt(string text, int start)
    {
        string opening = start > 0 ? "..." : "";
        ReadOnlySpan<char> rest = text.AsSpan(start);
        return rest.Length > LongestExcerpt ? $"{opening}{rest[..LongestExcerpt]}..." : $"{opening}{rest}";
    }
}
