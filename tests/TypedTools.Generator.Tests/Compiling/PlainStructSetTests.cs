using Microsoft.CodeAnalysis;

namespace TypedTools.Generator.Tests;

/// <summary>The runtime hashes a plain struct by its first field, which honest items often share.</summary>
public class PlainStructSetTests
{
    private const int Count = 1500;

    private const string Library = """
        public struct Auto { public string Key { get; set; } public int Value { get; set; } }
        public readonly struct Manual(string key, int value) { public string Key => key; public int Value => value; }
        public record Wrapped(Auto Inner);
        public struct Loose
        {
            public string Key { get; set; }
            public int Value { get; set; }
            public int[] Fresh { get => [Value]; set { } }
        }
        public struct Own
        {
            public string Key { get; set; }
            public int Value { get; set; }
            public override bool Equals(object? other) => other is Own own && own.Value / 2 == Value / 2;
            public override int GetHashCode() => Value / 2;
        }
        """;

    private static readonly Lazy<ToolSet> Tools = new(Compile);

    [Theory]
    [InlineData("pairs", """{"key":"a","value":#}""")]
    [InlineData("frozen", """{"key":"a","value":#}""")]
    [InlineData("immutable", """{"key":"a","value":#}""")]
    [InlineData("autos", """{"key":"a","value":#}""")]
    [InlineData("manuals", """{"key":"a","value":#}""")]
    [InlineData("locals", """{"key":"a","value":#}""")]
    [InlineData("nested", """{"inner":{"key":"a","value":#}}""")]
    [InlineData("looses", """{"key":"a","value":#,"fresh":[1]}""")]
    public async Task Items_that_share_their_first_field_are_all_taken_once(string tool, string item) =>
        Assert.Equal($"{Count}", await Tools.Value[tool].Answer(TwiceOver(item)));

    [Fact]
    public async Task A_librarys_own_equality_is_kept() =>
        Assert.Equal($"{Count / 2}", await Tools.Value["owns"].Answer(TwiceOver("""{"key":"a","value":#}""")));

    [Fact]
    public async Task A_set_that_cannot_be_spread_is_blamed_as_a_whole()
    {
        string refusal = await Tools.Value["fixed"].Refusal(TwiceOver("""{"key":"a","value":#}"""));

        Assert.Contains("- x: more than 1000 of its keys share a hash code", refusal);
    }

    [Fact]
    public async Task An_item_may_hold_a_pointer() =>
        Assert.Equal("1", await Tools.Value["pointers"].Answer("""{"x":[{"value":1}]}"""));

    private static string TwiceOver(string item)
    {
        string items = string.Join(",", Enumerable.Range(0, Count).Select(n => item.Replace("#", $"{n}")));
        return $$"""{"x":[{{items}},{{items}}]}""";
    }

    private static ToolSet Compile()
    {
        byte[] library = new Project(Project.Compile([Library], name: "Library")).Emit();
        var input = Project.Compile(["""
            public struct Local { string _key; int _value; public string Key { get => _key; set => _key = value; } public int Value { get => _value; set => _value = value; } }
            public unsafe struct Pointing { public int Value { get; set; } public int* Data { get; } public delegate*<void> Code { get; } }
            public record Clashing(string Key, int Value) { public override int GetHashCode() => 0; }
            public class Clashes : HashSet<Clashing>;
            public static partial class T
            {
                [Tool] static int Pairs(HashSet<KeyValuePair<string, int>> x) => x.Count;
                [Tool] static int Frozen(System.Collections.Frozen.FrozenSet<KeyValuePair<string, int>> x) => x.Count;
                [Tool] static int Immutable(ImmutableHashSet<KeyValuePair<string, int>?> x) => x.Count;
                [Tool] static int Autos(ISet<Auto> x) => x.Count;
                [Tool] static int Manuals(HashSet<Manual> x) => x.Count;
                [Tool] static int Locals(HashSet<Local> x) => x.Count;
                [Tool] static int Nested(HashSet<Wrapped> x) => x.Count;
                [Tool] static int Looses(HashSet<Loose> x) => x.Count;
                [Tool] static int Owns(HashSet<Own> x) => x.Count;
                [Tool] static int Fixed(Clashes x) => x.Count;
                [Tool] static int Pointers(HashSet<Pointing> x) => x.Count;
            }
            """]);
        var app = new Project(input
            .WithOptions(input.Options.WithAllowUnsafe(true))
            .AddReferences(MetadataReference.CreateFromImage(library)));
        app.Load(library);
        return app.Tools();
    }
}
