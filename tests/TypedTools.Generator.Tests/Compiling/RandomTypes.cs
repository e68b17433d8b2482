using System.Globalization;
using System.Text;
using System.Text.Json;
using CsCheck;

namespace TypedTools.Generator.Tests;

/// <summary>A C# type, and JSON values of it.</summary>
internal sealed record RandomType(string Code, Gen<string> Values);

/// <summary>Makes up types from a seed, and collects their declarations.</summary>
internal sealed class RandomTypes(int seed)
{
    private static readonly string[] Words = ["Id", "URLPath", "Name2", "isOK", "X", "HttpServer", "Value_Of", "IOStream3D", "Über"];

    private static readonly Gen<string> Texts =
        AnyOf("a", "Z", " ", "\"", "\\", "\n", "\u0001", "é", "😀", "[1]", "<", "\u2028").Array[0, 6].Select(parts => JsonSerializer.Serialize(string.Concat(parts)));

    private static readonly Gen<DateTime> Moments = Gen.Select(Gen.Long[TimeSpan.TicksPerDay, DateTime.MaxValue.Ticks - TimeSpan.TicksPerDay], AnyOf(1L, 10_000L, 10_000_000L))
        .Select((ticks, unit) => new DateTime(ticks / unit * unit, DateTimeKind.Utc));

    private static readonly RandomType[] Keys = [new("string", Texts), Of("int", Gen.Int), Of("ulong", Gen.ULong), Of("Guid", Gen.Guid)];

    private static readonly RandomType[] Scalars =
    [
        .. Keys, Of("bool", Gen.Bool), Of("byte", Gen.Byte), Of("sbyte", Gen.SByte), Of("short", Gen.Short), Of("ushort", Gen.UShort), Of("uint", Gen.UInt), Of("long", Gen.Long),
        Of("Int128", Gen.Long.Select(value => (Int128)value * long.MaxValue)), Of("UInt128", Gen.ULong.Select(value => (UInt128)value * value)),
        Of("double", Gen.Double.Where(double.IsFinite)), Of("double", Gen.Select(Gen.Long[-999_999_999_999, 999_999_999_999], Gen.Int[0, 6]).Select((digits, scale) => digits / Math.Pow(10, scale))),
        Of("float", Gen.Float.Where(float.IsFinite)), Of("Half", Gen.Float[-999, 999].Select(value => (Half)value)), Of("decimal", Gen.Decimal), Of("char", Gen.Char[' ', '\u0400']),
        Of("DateTime", Moments), Of("DateTimeOffset", Gen.Select(Moments, Gen.Int[-840, 840]).Select((moment, minutes) => new DateTimeOffset(moment.Ticks, TimeSpan.FromMinutes(minutes)))),
        Of("DateOnly", Moments.Select(DateOnly.FromDateTime)), Of("TimeOnly", Moments.Select(TimeOnly.FromDateTime)), Of("TimeSpan", Gen.Long[-1L << 55, 1L << 55].Select(TimeSpan.FromTicks)),
        Of("byte[]", Gen.Byte.Array[0, 9]), Of("Uri", Gen.Int.Select(value => new Uri($"https://example.com/a?b={value}"))),
        new("JsonElement", Gen.OneOf(Texts, AnyOf("1.50", "[true, null]", "{\"a\": {}}"))),
    ];

    private readonly Random _random = new(seed);
    private int _count;

    public StringBuilder Declarations { get; } = new();

    public RandomType Next(int depth) => _random.Next(depth == 0 ? 5 : 14) switch
    {
        < 4 => Pick(Scalars),
        4 => NextEnum(),
        5 => NextNullable(depth),
        < 8 => NextList(Next(depth - 1)),
        8 => NextDictionary(_random.Next(4) == 0 ? NextEnum() : Pick(Keys), Next(depth - 1)),
        9 => NextUnion(depth),
        _ => NextObject(depth, "", null),
    };

    private static RandomType Of<T>(string code, Gen<T> values) => new(code, values.Select(value => JsonSerializer.Serialize(value)));

    private static Gen<T> AnyOf<T>(params T[] options) => Gen.Int[0, options.Length - 1].Select(index => options[index]);

    private T Pick<T>(params T[] options) => options[_random.Next(options.Length)];

    private string NextName() => "Type" + (_count++).ToString(CultureInfo.InvariantCulture);

    private RandomType NextEnum()
    {
        string name = NextName();
        Declarations.Append(CultureInfo.InvariantCulture, $"public enum {name} : {Pick("byte", "int", "ulong")} {{ {string.Join(", ", Words)} }}\n");
        return Of(name, AnyOf(Words).Select(JsonNamingPolicy.SnakeCaseLower.ConvertName));
    }

    private RandomType NextNullable(int depth) => Next(depth - 1) is var inner && inner.Code.EndsWith('?') ? inner : new(inner.Code + "?", Gen.OneOf(inner.Values, Gen.Const("null")));

    private RandomType NextList(RandomType item) => new(
        Pick("{0}[]", "List<{0}>", "IEnumerable<{0}>", "IReadOnlyList<{0}>", "ICollection<{0}>", "ImmutableArray<{0}>", "ImmutableList<{0}>", "Queue<{0}>", "LinkedList<{0}>").Replace("{0}", item.Code),
        item.Values.Array[0, 3].Select(items => $"[{string.Join(", ", items)}]"));

    private RandomType NextDictionary(RandomType key, RandomType value) => new(
        $"{Pick("Dictionary", "IReadOnlyDictionary", "IDictionary", "ImmutableDictionary")}<{key.Code}, {value.Code}>",
        Gen.Select(key.Values, value.Values).Array[0, 3].Select(entries =>
            $"{{{string.Join(",", entries.DistinctBy(entry => entry.Item1).Select(entry => $"{(entry.Item1[0] == '"' ? entry.Item1 : $"\"{entry.Item1}\"")}:{entry.Item2}"))}}}"));

    private RandomType NextUnion(int depth)
    {
        string name = NextName();
        RandomType[] cases = [NextObject(depth, $" : {name}", "\"$type\":\"a\""), NextObject(depth, $" : {name}", "\"$type\":\"b\"")];
        Declarations.Append(CultureInfo.InvariantCulture, $"[JsonDerivedType(typeof({cases[0].Code}), \"a\"), JsonDerivedType(typeof({cases[1].Code}), \"b\")] public interface {name};\n");
        return new(name, Gen.OneOf(cases[0].Values, cases[1].Values));
    }

    private RandomType NextObject(int depth, string parent, string tag)
    {
        string name = NextName();
        (string Name, RandomType Type)[] members = [.. Words.OrderBy(_ => _random.Next()).Take(_random.Next(1, 5)).Select(word => (word, Next(depth - 1)))];
        string positional = string.Join(", ", members.Select(member => $"{member.Type.Code} {member.Name}"));
        string properties = string.Concat(members.Select(member => $"public {member.Type.Code} {member.Name} {{ get; {Pick("set", "init")}; }} = default!; "));
        Declarations.AppendLine(Pick($"public record {name}({positional}){parent};", $"public readonly record struct {name}({positional}){parent};", $"public class {name}{parent} {{ {properties}}}"));

        // A nullable member may be left out, and members may come in any order.
        Gen<string[]> entries = Gen.Const<string[]>(tag is null ? [] : [tag]);
        foreach ((string member, RandomType type) in members)
        {
            entries = Gen.Select(entries, type.Values, Gen.Int[0, 3]).Select((others, value, choice) =>
                $"\"{JsonNamingPolicy.CamelCase.ConvertName(member)}\": {value}" is var entry && choice == 0 && type.Code.EndsWith('?') ? others : choice == 1 ? [entry, .. others] : [.. others, entry]);
        }

        return new(name, entries.Select(all => $"{{{string.Join(",", all)}}}"));
    }
}
