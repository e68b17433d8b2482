using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.ComponentModel.DataAnnotations;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Microsoft.Extensions.DependencyInjection;
using TypedTools;

namespace Released.V1;

[Flags]
internal enum Access
{
    Read = 1,
    Write = 2,
}

internal sealed record Numbers(byte Tiny, long Wide, BigInteger Big, double Real, float Small, decimal Money, int? None);

internal sealed record Texts(string Text, char Letter, bool Flag, Guid Id, Uri Link, byte[] Bytes, Memory<byte> Buffer);

internal sealed record Times(DateTime Moment, DateTimeOffset Offset, DateOnly Date, TimeOnly Time, TimeSpan Span);

internal sealed record Choices(DayOfWeek Day, Access Access);

internal sealed record FreeForm(JsonElement Element, JsonNode Node, JsonObject Members);

internal sealed class Marks : HashSet<long>;

internal sealed class Tally : Dictionary<string, int>;

internal sealed record Collections(
    int[] Array,
    List<string> List,
    ImmutableArray<int> Immutable,
    HashSet<int> Set,
    FrozenSet<int> Frozen,
    ReadOnlyCollection<int> Wrapped,
    Marks Marks,
    Tally Tally,
    SortedDictionary<DateOnly, int> Sorted,
    ConcurrentDictionary<DayOfWeek, bool> Concurrent,
    (int Id, string Name) Pair);

internal sealed record Account(
    [EmailAddress] string Email,
    [Url] string Site,
    [StringLength(2)] string Initials,
    [RegularExpression("[A-Z]{3}")] string Code,
    [Range(1, 9)] int Level = 3);

[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(Circle), "circle"), JsonDerivedType(typeof(Group), "group")]
internal abstract record Shape;

internal sealed record Circle(double Radius) : Shape;

internal sealed record Group(Shape[] Parts) : Shape;

internal sealed record Blob : Shape;

internal sealed class Settings
{
    [JsonConstructor]
    private Settings(string name) => Name = name;

    public string Name { get; }

    public int Retries { get; init; } = 3;

    public int Doubled => 2 * Retries;

    [JsonConverter(typeof(VersionConverter))]
    public Version? Version { get; set; }
}

[ToolSchema("""{"type":"string"}""")]
internal sealed class VersionConverter : JsonConverter<Version>
{
    public override Version Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Version.Parse(reader.GetString());

    public override void Write(Utf8JsonWriter writer, Version value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}

internal static partial class Values
{
    [Tool] public static Numbers Numbers(Numbers x) => x;
    [Tool] public static Texts Texts(Texts x) => x;
    [Tool] public static Times Times(Times x) => x;
    [Tool] public static Choices Choices(Choices x) => x;
    [Tool] public static FreeForm FreeForm(FreeForm x) => x;
    [Tool] public static Collections Collections(Collections x) => x;
    [Tool] public static Account Account(Account x) => x;
    [Tool] public static Shape Shape(Shape x) => x;
    [Tool] public static Shape Stranger() => new Blob();
    [Tool] public static Settings Settings(Settings x) => x;
    [Tool] public static string Untyped(object x) => x.GetType().Name;
    [Tool] public static bool IsSeeded(Dictionary<long, int> x) => x.Comparer != EqualityComparer<long>.Default;

    // A type from another assembly, whose initial values the generator cannot see.
    [Tool] public static bool Compiled(ServiceProviderOptions x) => x.ValidateScopes;
}
