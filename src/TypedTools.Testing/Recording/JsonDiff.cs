using System.Text;
using System.Text.Json;

namespace TypedTools.Testing;

/// <summary>Says where two JSON values differ. The order of keys and the spelling of numbers do not count.</summary>
internal static class JsonDiff
{
    private const int Before = 40;
    private const int Shown = 160;

    /// <summary>One line for each difference. A default element stands for a value that is absent.</summary>
    public static IEnumerable<string> Between(JsonElement expected, JsonElement actual, string path) => (expected.ValueKind, actual.ValueKind) switch
    {
        (JsonValueKind.Object, JsonValueKind.Object) => expected.EnumerateObject().Concat(actual.EnumerateObject()).Select(property => property.Name).Distinct()
            .SelectMany(name => Between(Member(expected, name), Member(actual, name), $"{path}.{name}")),
        (JsonValueKind.Array, JsonValueKind.Array) => Between([.. expected.EnumerateArray()], [.. actual.EnumerateArray()], path),
        (JsonValueKind.Undefined, JsonValueKind.Undefined) => [],
        _ when expected.ValueKind == actual.ValueKind && JsonElement.DeepEquals(expected, actual) => [],
        _ => [Describe(Show(expected), Show(actual), path)],
    };

    private static JsonElement Member(JsonElement owner, string name) => owner.TryGetProperty(name, out JsonElement value) ? value : default;

    private static IEnumerable<string> Between(JsonElement[] expected, JsonElement[] actual, string path) =>
        Enumerable.Range(0, Math.Max(expected.Length, actual.Length)).SelectMany(i => Between(expected.ElementAtOrDefault(i), actual.ElementAtOrDefault(i), $"{path}[{i}]"));

    private static string Show(JsonElement value) => value.ValueKind == JsonValueKind.Undefined ? "nothing" : Encoding.UTF8.GetString(JsonText.Write(value.WriteTo));

    private static string Describe(string expected, string actual, string path)
    {
        // A change deep inside a long prompt must be in the part that is shown.
        int start = Math.Max(expected.AsSpan().CommonPrefixLength(actual) - Before, 0);
        return $"{path}: expected {Excerpt(expected, start)}, got {Excerpt(actual, start)}";
    }

    private static string Excerpt(string text, int start) =>
        (start > 0 ? "..." : "") + (text.Length - start > Shown ? string.Concat(text.AsSpan(start, Shown), "...") : text[start..]);
}
