using System.Text.Json;

namespace TypedTools.Generator.Tests;

/// <summary>How an argument is made from its constructor, its setters and its initial values.</summary>
public class ConstructionTests
{
    private const string Trimming = "{ Name = name.Trim(); }";
    private const string Name = "public required string Name { get; init; }";
    private const string Size = "public int Size { get; set; } = 20;";
    private const string TwoConstructors = "public X(int a) { } public X(string b) { }";

    private static readonly JsonSerializerOptions CamelCase = new() { PropertyNamingPolicy = JsonNamingPolicy.CamelCase };

    // Each declares X, whose constructor trims its name.
    private static readonly string[] TrimmingTypes =
    [
        $"public class X {{ public X(string name) {Trimming} {Name} }}",
        $"public class X {{ public X(string name) {Trimming} public required string Name {{ get; set; }} }}",
        $"public class X {{ public X(string name) {Trimming} [JsonInclude] public required string Name; }}",
        $"public class X {{ public X(string name) {Trimming} [JsonRequired] public string Name {{ get; set; }} }}",
        $"public class X {{ [SetsRequiredMembers] public X(string name) {Trimming} {Name} }}",
        $"public class X {{ public X() {{ }} [JsonConstructor] public X(string name) {Trimming} {Name} }}",
        $"public class X(string name) {{ {Name} = name.Trim(); }}",
        $"public record X(string Name) {{ {Name} = Name.Trim(); }}",
        $"[method: JsonConstructor] public readonly record struct X(string Name) {{ {Name} = Name.Trim(); }}",
        $"public struct X {{ [JsonConstructor] public X(string name) {Trimming} {Name} }}",
        $"public class X(string name) : B(name); public class B {{ public B(string name) {Trimming} {Name} }}",
        $"public class X(string name) : B<int>(name); public class B<T> {{ public B(string name) {Trimming} {Name} }}",
    ];

    // Each declares X, with a name as above and a size that the constructor does not take.
    private static readonly string[] MixedTypes =
    [
        $"public class X {{ public X(string name) {Trimming} {Name} public required int Size {{ get; init; }} }}",
        $"public class X {{ public X(string name) {Trimming} {Name} public int Size {{ get; init; }} }}",
        $"public class X {{ public X(string name) {Trimming} {Name} {Size} }}",
        $$"""
        public class X
        {
            [JsonConstructor] private X(string name) {{Trimming}}
            public string Name { get; }
            public required int Size { get; init; }
        }
        """,
        $$"""
        public readonly struct X
        {
            [JsonConstructor] public X(string name) {{Trimming}}
            {{Name}}
            public required int Size { get; init; }
        }
        """,
    ];

    // Each declares X, whose size starts at 20.
    private static readonly string[] DefaultedStructs =
    [
        $"public struct X {{ public X(int other) {{ }} {Size} }}",
        $"public struct X {{ {TwoConstructors} {Size} }}",
        $"public struct X {{ private X(int other) {{ }} {Size} }}",
        $"public struct X() {{ {Size} }}",
        $"public struct X {{ {TwoConstructors} [JsonInclude] public int Size = 20; }}",
        $"public struct X {{ {TwoConstructors} [JsonInclude] public int Size {{ get; private set; }} = 20; }}",
        $"public readonly struct X {{ {TwoConstructors} const int Ten = 10; public int Size {{ get; init; }} = 2 * Ten; }}",
        $"public record struct X {{ {TwoConstructors} public long Size {{ get; init; }} = 20; }}",
    ];

    private static readonly string[] OtherTypes =
    [
        $$"""
        public struct X
        {
            {{TwoConstructors}}
            public string? Tag { get; set; } = "new";
            public DayOfWeek Day { get; set; } = DayOfWeek.Friday;
            public int Zero { get; set; } = default;
            public List<int> Items { get; set; } = [1];
        }
        """,
        $"public class X {{ public X() {{ Size = 50; }} {Size} }}",
        $"public record struct X(string Name) {{ {Name} = Name.Trim(); {Size} }}",
        $"public class X {{ public X() : this(1) {{ }} X(int a) {{ }} X(string b) {{ Size = 50; }} {Size} }}",
    ];

    // Each declares X, whose size is 50 once its constructors have run.
    private static readonly string[] ReplacingTypes =
    [
        $"public class X {{ public X() : this(1) {{ }} X(int a) {{ Size = 50; }} {Size} }}",
        $"public class X {{ public X() : this(1) {{ }} X(int a) : this(a, a) {{ }} X(int a, int b) => Size = 50; {Size} }}",
        $"public class X : B {{ public X() {{ (Size, _) = (50, 1); }} }} public class B {{ {Size} }}",
        $"public class X : B {{ public X() {{ (_, (base.Size, _)) = (1, (50, 1)); }} }} public class B {{ {Size} }}",
        $"public class X : B; public class B {{ public B() {{ Size = 50; }} {Size} }}",
        $"public class X() : B<int>(1); public class B<T> {{ public B(T a) {{ Size += 30; }} {Size} }}",
        "public class X { public X() { Size++; } public int Size { get; set; } = 49; }",
        "public class X { public X() { Size = 50; } public int? Size { get; set; } = null; }",
    ];

    private static readonly string[] All =
        [.. TrimmingTypes, .. MixedTypes, .. DefaultedStructs, .. OtherTypes, .. ReplacingTypes];

    private static readonly Lazy<Project> Compiled = new(() => new Project([.. All.Select(InOwnNamespace)]));

    public static TheoryData<string> Trimmed => [.. TrimmingTypes];

    public static TheoryData<string> Mixed => [.. MixedTypes];

    public static TheoryData<string> Replacing => [OtherTypes[1], .. ReplacingTypes];

    public static TheoryData<string> Defaulted => [.. DefaultedStructs];

    [Theory]
    [MemberData(nameof(Trimmed))]
    public async Task What_a_constructor_makes_of_a_required_member_is_kept(string declaration)
    {
        await AssertAsSystemTextJson(declaration, """{"name":" a "}""", """{"name":"a"}""");
        Assert.Contains("x.name: is required", await ToolOf(declaration).Refusal("""{"x":{}}"""));
    }

    [Theory]
    [MemberData(nameof(Mixed))]
    public Task Members_that_the_constructor_does_not_take_are_set_after_it(string declaration) =>
        AssertAsSystemTextJson(declaration, """{"size":3,"name":" a "}""", """{"name":"a","size":3}""");

    [Theory]
    [MemberData(nameof(Defaulted))]
    public async Task A_struct_has_the_default_that_its_schema_states(string declaration)
    {
        Tool tool = ToolOf(declaration);

        Assert.Contains("""{"size":{"type":"integer","default":20}}""", tool.Property("x"));
        Assert.Equal("""{"size":20}""", await tool.Answer("""{"x":{}}"""));
        Assert.Equal("""{"size":20}""", await tool.Answer("""{"x":{"size":null}}"""));
        await AssertAsSystemTextJson(declaration, """{"size":0}""", """{"size":0}""");
    }

    [Fact]
    public async Task A_struct_member_whose_initial_value_cannot_be_had_is_required()
    {
        Tool tool = ToolOf(OtherTypes[0]);

        Assert.Contains("\"required\":[\"items\"]", tool.Property("x"));
        Assert.Contains("x.items: is required", await tool.Refusal("""{"x":{}}"""));
        Assert.Equal("""{"tag":"new","day":"friday","zero":0,"items":[]}""", await tool.Answer("""{"x":{"items":[]}}"""));
        Assert.StartsWith("""{"tag":null,""", await tool.Answer("""{"x":{"items":[],"tag":null}}"""));
    }

    [Theory]
    [MemberData(nameof(Replacing))]
    public async Task A_default_that_a_constructor_replaces_is_not_stated(string declaration)
    {
        Assert.DoesNotContain("default", ToolOf(declaration).Property("x"));
        await AssertAsSystemTextJson(declaration, "{}", """{"size":50}""");
    }

    [Fact]
    public void A_constructor_that_does_not_run_leaves_the_default_stated() =>
        Assert.Contains("\"default\":20", ToolOf(OtherTypes[3]).Property("x"));

    [Fact]
    public async Task A_struct_is_made_by_its_single_constructor() =>
        Assert.Equal("""{"name":"a","size":20}""", await ToolOf(OtherTypes[2]).Answer("""{"x":{"name":" a "}}"""));

    private static string InOwnNamespace(string declaration, int index) => $$"""
        using System.Diagnostics.CodeAnalysis;
        namespace N{{index}};
        {{declaration}}
        public static partial class T { [Tool] static X Echo(X x) => x; }
        """;

    private static Tool ToolOf(string declaration) => Compiled.Value.Tools($"N{Array.IndexOf(All, declaration)}.T")[0];

    private static async Task AssertAsSystemTextJson(string declaration, string sent, string expected)
    {
        Type type = Compiled.Value.Load().GetType($"N{Array.IndexOf(All, declaration)}.X");
        object theirs = JsonSerializer.Deserialize(sent, type, CamelCase);
        string arguments = $$"""{"x":{{sent}}}""";

        Assert.Equal(expected, JsonSerializer.Serialize(theirs, type, CamelCase));
        Assert.Equal(expected, await ToolOf(declaration).Answer(arguments));
        Assert.Equal($$"""{"x":{{expected}}}""", ToolOf(declaration).NormalizeArguments(arguments.Utf8()).Text());
    }
}
