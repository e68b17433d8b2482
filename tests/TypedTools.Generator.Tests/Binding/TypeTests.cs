using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace TypedTools.Generator.Tests;

public partial class TypeTests
{
    [Theory]
    [InlineData("tuple", """{"id":1,"name":"a","inner":{"item1":true,"item2":[2]}}""")]
    [InlineData("pair", """{"key":"a","value":{"item1":1,"item2":2}}""")]
    [InlineData("tree", """{"value":1,"children":[{"value":2,"children":[],"next":{"value":3,"children":[],"next":null}}],"next":null}""")]
    [InlineData("shapes", """[{"kind":"circle","radius":1.5},{"kind":"ring","hole":1,"radius":2},{"kind":"group","parts":[{"kind":"circle","radius":2}]}]""")]
    [InlineData("animals", """[{"$type":1,"lives":9,"name":"a"},{"name":"b"}]""")]
    [InlineData("collections", """{"own":[1],"frozen":{"monday":["a"]},"observed":[2],"memory":[1.5],"buffer":"AQI=","stack":[3],"sorted":{"-1":"2031-02-03"},"set":[4],"none":null}""")]
    [InlineData("free", """{"element":[1,{"a":"é"}],"node":"x","array":[null,1e400],"optional":null}""")]
    [InlineData("hidden", """{"secret":4,"name":"a","count":2,"field":3}""")]
    [InlineData("point", """{"x":1,"y":2}""")]
    [InlineData("priced", """{"cost":"12 EUR","tip":null,"day":1,"named":"monday"}""")]
    public async Task A_value_goes_in_and_comes_out_unchanged_and_fits_both_schemas(string name, string value)
    {
        Tool tool = Echo.Tools[name];
        string arguments = $$"""{"x":{{value}}}""";

        Assert.Equal(value, await tool.Answer(arguments));
        Assert.Equal(arguments, tool.NormalizeArguments(arguments.Utf8()).Text());
        Assert.True(Schemas.Load(tool.Schema).Accepts(arguments), tool.Schema.Text());
        Assert.True(Schemas.Load(tool.OutputSchema).Accepts(value), tool.OutputSchema.Text());
    }

    [Fact]
    public async Task The_discriminator_may_come_anywhere_and_must_name_a_case()
    {
        Assert.Equal("""[{"kind":"circle","radius":2}]""", await Echo.ShapesTool.Answer("""{"x":["{\"radius\":2,\"Kind\":\"CIRCLE\"}"]}"""));
        Assert.Equal(
            """
            Invalid arguments:
            - x[0].kind: expected one of "ring", "circle", "group", got "square"
            - x[1].kind: is required; expected one of "ring", "circle", "group", got nothing
            - x[2].kind: is given twice with different values, "circle" and "ring"
            """,
            await Echo.ShapesTool.Refusal("""{"x":[{"kind":"square"},"{}",{"kind":"circle","radius":1,"kind":"ring"}]}"""));
    }

    [Fact]
    public void A_type_used_twice_is_inlined_and_a_recursive_one_is_defined_at_the_root()
    {
        JsonElement tree = JsonElement.Parse(Echo.TreeTool.Schema.Span);

        Assert.Equal("""{"$ref":"#/$defs/TreeOfInt32"}""", Echo.TreeTool.Property("x"));
        Assert.Equal("TreeOfInt32", Assert.Single(tree.GetProperty("$defs").EnumerateObject()).Name);
        Assert.Equal(Echo.TwiceTool.Property("a"), Echo.TwiceTool.Property("b"));
        Assert.DoesNotContain("$ref", Echo.TwiceTool.Schema.Text());
    }

    [Fact]
    public async Task Members_that_are_left_out_keep_their_initial_values_and_the_attributes_are_honoured()
    {
        Assert.Equal(
            """{"first":0,"id":"a","retries":3,"tags":["new"],"e-mail":null,"total":6,"made":7,"box":{"item":"x","size":5},"inherited":"base"}""",
            await Echo.SettingsTool.Answer("""{"x":{"id":"a","e-mail":null,"retries":null,"total":99,"first":0,"box":{"item":"x"}}}"""));
        Assert.Contains("""{"item":"x","size":1},"note":"n","inherited":"set"}""", await Echo.SettingsTool.Answer(
            """{"x":{"id":"a","e-mail":"m","first":0,"note":"n","inherited":"set","box":{"item":"x","size":1}}}"""));
        Assert.Equal(
            """
            Invalid arguments:
            - x.password: unknown name; the valid names are first, id, retries, tags, e-mail, made, box, note, inherited
            - x.first: is required; expected an integer, got nothing
            - x.id: is required; expected a string, got nothing
            - x.e-mail: is required; expected a string, got nothing
            - x.box: is required; expected an object, got nothing
            """,
            await Echo.SettingsTool.Refusal("""{"x":{"password":"p"}}"""));
    }

    [Fact]
    public async Task A_converter_has_its_stated_schema_and_what_it_throws_is_a_refusal()
    {
        Assert.Contains("""
            "cost":{"type":"string","pattern":"^[0-9]+ EUR$"}
            """, Echo.PricedTool.Schema.Text());
        Assert.Equal("Invalid arguments:\n- x.cost: expected a value that fits the schema, got 12", await Echo.PricedTool.Refusal("""{"x":{"cost":12,"day":1,"named":"monday"}}"""));
    }

    [Fact]
    public async Task A_result_with_NaN_or_broken_text_is_still_JSON()
    {
        Assert.Equal("""{"a":"NaN","b":"-Infinity","c":{"d":"Infinity"},"e":"�","f":99,"g":"read, write"}""", await Odd.ValuesTool.Answer(""));
    }

    [Theory]
    [InlineData("cycle", "it refers to itself")]
    [InlineData("stranger", "no [JsonDerivedType] names its type, Blob")]
    public async Task A_result_that_has_no_JSON_form_is_an_error_that_says_the_tool_ran(string name, string reason)
    {
        ToolResult result = await Odd.Tools[name].InvokeAsync(default);

        Assert.True(result.IsError);
        Assert.StartsWith($"The tool ran, but its result could not be written as JSON, because {reason}", result.Text);
    }

    [Fact]
    public async Task Large_values_arrive_whole()
    {
        string value = JsonSerializer.Serialize(Enumerable.Range(0, 5000).Select(n => new string('x', n % 700) + "\n"));

        Assert.Equal(value, await Echo.TextsTool.Answer($$"""{"x":{{value}}}"""));
    }

    private sealed record Tree<T>(T Value, List<Tree<T>> Children, Tree<T>? Next);

    [JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
    [JsonDerivedType(typeof(Circle), "circle"), JsonDerivedType(typeof(Ring), "ring"), JsonDerivedType(typeof(Group), "group")]
    private interface IShape;

    private record Circle(double Radius) : IShape;

    private sealed record Ring(double Radius, double Hole) : Circle(Radius);

    private sealed record Group(IShape[] Parts) : IShape;

    private sealed record Blob : IShape;

    [JsonDerivedType(typeof(Cat), 1)]
    private record Animal(string Name);

    private sealed record Cat(string Name, int Lives) : Animal(Name);

    private sealed class Numbers : List<int>;

    private sealed record Collections(
        Numbers Own, FrozenDictionary<DayOfWeek, IImmutableList<string>> Frozen, ObservableCollection<int> Observed, ReadOnlyMemory<float> Memory, Memory<byte> Buffer,
        ImmutableStack<int> Stack, SortedDictionary<long, DateOnly> Sorted, ReadOnlySet<int> Set, Memory<int>? None);

    private sealed record Free(JsonElement Element, JsonNode Node, JsonArray Array, JsonElement? Optional);

    private sealed class Hidden
    {
        [JsonInclude, JsonPropertyName("field")]
        private int _field = 1;

        [JsonConstructor]
        private Hidden(string name) => Name = name;

        public Hidden() => Name = "wrong constructor";

        public string Name { get; }

        [JsonInclude]
        public int Count { get; private set; }

        [JsonInclude, JsonPropertyOrder(-1)]
        private int Secret { get; set; }

        public override string ToString() => $"{_field++}";
    }

    private readonly struct Point(int x, int y)
    {
        public int X { get; } = x;

        public int Y { get; } = y;
    }

    private struct Box<T>() where T : class
    {
        public required T Item { get; init; }

        public int Size { get; init; } = 5;
    }

    private class Base
    {
        public string Inherited { get; init; } = "base";
    }

    private sealed class Settings : Base
    {
        public Settings() => Made = 7;

        public string Id { get; set; } = null!;

        public int Retries { get; init; } = 3;

        public List<string> Tags { get; set; } = ["new"];

        [JsonPropertyName("e-mail"), JsonRequired]
        public string? Email { get; set; }

        public int Total => Retries * 2;

        public int Made { get; set; }

        public required Box<string> Box { get; init; }

        [JsonIgnore]
        public string Password { get; set; } = "secret";

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public string? Note { get; init; }

        [JsonPropertyOrder(-1)]
        public int First { get; set; }
    }

    [JsonConverter(typeof(MoneyConverter)), ToolSchema("""{ "type": "string", "pattern": "^[0-9]+ EUR$" }""")]
    private readonly record struct Money(string Euros);

    private sealed class MoneyConverter : JsonConverter<Money>
    {
        public override Money Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => new(reader.GetString()[..^4]);

        public override void Write(Utf8JsonWriter writer, Money value, JsonSerializerOptions options) => writer.WriteStringValue(value.Euros + " EUR");
    }

    private sealed record Priced(
        Money Cost, Money? Tip, [property: JsonConverter(typeof(JsonNumberEnumConverter<DayOfWeek>))] DayOfWeek Day, [property: JsonConverter(typeof(JsonStringEnumConverter))] DayOfWeek Named);

    private static partial class Echo
    {
        [Tool] private static (int Id, string Name, (bool, int[]) Inner) Tuple((int Id, string Name, (bool, int[]) Inner) x) => x;
        [Tool] private static KeyValuePair<string, Tuple<int, int>> Pair(KeyValuePair<string, Tuple<int, int>> x) => x;
        [Tool] private static Tree<int> Tree(Tree<int> x) => x;
        [Tool] private static IEnumerable<IShape> Shapes(IReadOnlyList<IShape> x) => x.Select(shape => shape);
        [Tool] private static Animal[] Animals(Animal[] x) => x;
        [Tool] private static Collections Collections(Collections x) => x;
        [Tool] private static Free Free(Free x) => x;
        [Tool] private static Hidden Hidden(Hidden x) => x;
        [Tool] private static Point Point(Point x) => x;
        [Tool] private static Priced Priced(Priced x) => x;
        [Tool] private static Settings Settings(Settings x) => x;
        [Tool] private static string[] Texts(string[] x) => x;
        [Tool] private static void Twice(Circle a, Circle b) { }
    }

    private static partial class Odd
    {
        [Tool]
        private static (double A, float B, JsonObject C, string E, DayOfWeek F, ArgumentTests.Access G) Values() =>
            (double.NaN, float.NegativeInfinity, new() { ["d"] = double.PositiveInfinity }, "\ud800", (DayOfWeek)99, ArgumentTests.Access.Read | ArgumentTests.Access.Write);

        [Tool]
        private static Tree<int> Cycle()
        {
            var tree = new Tree<int>(0, [], null);
            tree.Children.AddRange(tree, tree);
            return tree;
        }

        [Tool]
        private static Group Stranger() => new([new Blob()]);
    }
}
