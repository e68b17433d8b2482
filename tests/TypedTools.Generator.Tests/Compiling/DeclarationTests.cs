using System.Globalization;
using Microsoft.CodeAnalysis;

namespace TypedTools.Generator.Tests;

public class DeclarationTests
{
    private const string Defaults = """
        public enum Mode { Slow, VeryFast = -2 }
        [Flags] public enum Bits : ulong { Low = 1, High = 1UL << 63 }
        public static partial class T
        {
            [Tool(TimeoutSeconds = 0.5)]
            public static string Identity(double a = -1.5, decimal b = 0.1m, bool c = true, string? d = null, Guid e = default, Mode f = Mode.VeryFast, float g = 1e-7f,
                long h = long.MinValue, char i = '\'', string j = "\"\\\n\u2028", int? k = -4, double l = double.NaN, Bits m = Bits.Low | Bits.High, [Range(-0.5, 1234.5)] double n = 1, params int[] o) =>
                FormattableString.Invariant($"{a} {b} {c} {d is null} {e == Guid.Empty} {f} {g} {h} {i} {j.Length} {k} {l} {m} {n} {o.Length}");
        }
        """;

    [Fact]
    public async Task Tools_compile_in_any_namespace_and_in_nested_split_and_generic_types()
    {
        var project = new Project(
            "namespace Billing { public static partial class Tools { [Tool] public static int Find() => 1; } }",
            "namespace Search { internal partial class Tools { [Tool] public int Find() => 2; } }",
            "public static partial class T { [Tool] static int One() => 3; }",
            "static partial class T { [Tool] static int Two() => 4; }",
            "public static partial class t1 { [Tool] static int A() => 0; } public static partial class T1 { [Tool] static int A() => 0; }",
            "namespace @event; public partial record struct Outer<TItem> { internal partial class @Inner { [Tool] public static int Deep() => 5; } }",
            "public partial class SearchTool { [Tool] public static int Search() => 6; }",
            "using Marked = TypedTools.ToolAttribute; public static partial class Aliased { [Marked] static partial void A(); static partial void A() { } [TypedTools.ToolAttribute] static int B() => 7; }",
            """
            public static class All
            {
                public static Tool[] List => [.. Billing.Tools.All, .. new Search.Tools().All, .. T.Tools, @event.Outer<int>.Inner.DeepTool, SearchTool.Tool, .. Aliased.Tools];
            }
            """);

        Assert.Equal(["1", "2", "3", "4", "5", "6", "Done.", "7"], await Task.WhenAll(project.Static<Tool[]>("All", "List").Select(tool => tool.Answer(""))));
    }

    [Theory]
    [InlineData("public class B { [Range(0, 9)] public virtual int N { get; set; } } public class D : B { public override int N { get; set; } }")]
    [InlineData("public class B { [Range(0, 1)] public virtual int N { get; set; } } public class D : B { [Range(0, 9)] public override int N { get; set; } }")]
    [InlineData("public record B([Range(0, 9)] int N); public record D(int N) : B(N);")]
    public async Task A_member_keeps_the_validation_that_it_inherits(string types)
    {
        Tool tool = new Project(types + "public partial class T { [Tool] static int A(D d) => d.N; }").Tools().Single();

        Assert.Equal("9", await tool.Answer("""{"d":{"n":9}}"""));
        Assert.Contains("from 0 to 9", await tool.Refusal("""{"d":{"n":10}}"""));
    }

    [Fact]
    public async Task Members_that_are_obsolete_for_all_but_serializers_are_bound()
    {
        Tool tool = new Project("""
            public class R
            {
                [Obsolete("For serializers.", true)] public R() { }
                [Obsolete("Renamed.", true)] public int Old { get; set; }
                public int Kept { get; [Obsolete("For serializers.")] set; }
            }
            public partial class T { [Tool] static R A(R r) => r; }
            """).Tools().Single();

        Assert.Equal("""{"old":1,"kept":2}""", await tool.Answer("""{"r":{"old":1,"kept":2}}"""));
    }

    [Fact]
    public async Task The_marked_overload_is_the_one_that_runs()
    {
        Tool tool = new Project("public partial class T { [Tool] static int A(ReadOnlySpan<char> a, Span<int> b) => 1; static int A(string a, int[] b) => 2; }").Tools().Single();

        Assert.Equal("1", await tool.Answer("""{"a":"","b":[]}"""));
    }

    [Fact]
    public async Task Names_that_are_keywords_or_look_like_ours_do_no_harm()
    {
        ToolSet tools = new Project("""
            namespace App;
            public record Tool(int Input, int Value, int Members, int @class);
            public record Arguments(int Output);
            public class ToolSet; public class ToolResult; public class JsonInput; public class ToolRuntime; public class System; public class Input;
            public partial class T
            {
                private class LogToolBinding;
                private class SharedTools;
                [TypedTools.Tool] static string Log(string @class, int input, int members, int value, int arguments, int Arguments, int result, int context, int target, int ToString, int _, Tool tool, Arguments more) =>
                    $"{@class}{input}{members}{value}{arguments}{Arguments}{result}{context}{target}{ToString}{_}{tool.Input}{tool.Value}{tool.Members}{tool.@class}{more.Output}";
                [TypedTools.Tool] static int @int(in int a, ref readonly int b, [ToolParameter(Name = "a \"b\"")] ReadOnlySpan<char> c, params ReadOnlySpan<int> d) => a + b + c.Length + d.Length;
                [TypedTools.Tool, Obsolete] static void Done() { }
            }
            """).Tools("App.T");

        Assert.Equal("c123456789012345", await tools["log"].Answer(
            """{"class":"c","input":1,"members":2,"value":3,"arguments":4,"Arguments":5,"result":6,"context":7,"target":8,"ToString":9,"_":0,"tool":{"input":1,"value":2,"members":3,"class":4},"more":{"output":5}}"""));
        Assert.Equal("8", await tools["int"].Answer("""{"a":1,"b":2,"a \"b\"":"xyz","d":[0,0]}"""));
    }

    [Fact]
    public async Task The_method_gets_defaults_of_every_kind_and_each_satisfies_its_schema()
    {
        Tool tool = new Project(Defaults).Tools()[0];

        Assert.Equal("-1.5 0.1 True True True VeryFast 1E-07 -9223372036854775808 ' 4 -4 NaN Low, High 1 0", await tool.Answer("{}"));
        var stated = System.Text.Json.JsonElement.Parse(tool.Schema.Span).GetProperty("properties").EnumerateObject()
            .Where(property => property.Value.TryGetProperty("default", out _)).Select(property => $"\"{property.Name}\":{property.Value.GetProperty("default").GetRawText()}").ToList();
        Assert.Equal(12, stated.Count);
        Assert.True(Schemas.Load(tool.Schema).Accepts($"{{{string.Join(",", stated)}}}"));
        Assert.Equal(await tool.Answer("{}"), await tool.Answer($"{{{string.Join(",", stated)}}}"));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void The_output_is_the_same_under_any_culture(string name)
    {
        string expected = new Project(Defaults).GeneratedText;
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new(name);
        try
        {
            Assert.Equal(expected, new Project(Defaults).GeneratedText);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData(DocumentationMode.None)]
    [InlineData(DocumentationMode.Diagnose)]
    public void Comments_read_the_same_with_the_documentation_file_on_or_off(DocumentationMode mode)
    {
        ToolSet tools = new Project(Project.Compile(["""
            /// <summary>An order.</summary>
            /// <param name="Id">Its id.</param>
            /// <param name="Speed">Ignored.</param>
            public record Order(int Id, [Description("Overridden.")] Speed Speed)
            {
                /** <summary>A note.</summary> */
                public string? Note { get; init; }
            }

            /// <summary>How fast.</summary>
            public enum Speed
            {
                /// <summary>In a week.</summary>
                Slow,
            }

            interface IFinder
            {
                /// <summary>Inherited.</summary>
                void Find();
            }

            /// <summary>Has tools.</summary>
            public partial class T : IFinder
            {
                /// <summary>
                /// Finds a "thing" in C:\data, when a &lt; b,
                /// for an <see cref="Order"/> or <see langword="null"/>.
                /// <para>Uses <paramref name="order"/> and <c>code</c>.</para>
                /// </summary>
                /// <param name="order"></param>
                [Tool] public void Look(Order order) { }

                /// <inheritdoc/>
                [Tool] public void Find() { }

                /// <summary>Ignored.</summary>
                [Tool, Description("Stated.")] public void Other() { }

                /// <summary>The tools.</summary>
                public static ToolSet Made => new T().Tools;
            }
            """], mode)).Static<ToolSet>("T", "Made");

        Assert.Equal(["Finds a \"thing\" in C:\\data, when a < b, for an Order or null.\nUses order and code.", "Inherited.", "Stated."], tools.Select(tool => tool.Description));
        Assert.Equal(
            """{"type":"object","description":"An order.","properties":{"id":{"type":"integer","description":"Its id."},"speed":{"type":"string","enum":["slow"],"description":"Overridden.\nslow: In a week."},"note":{"type":["string","null"],"description":"A note."}},"required":["id","speed"],"additionalProperties":false}""",
            tools[0].Property("order"));
    }

    [Fact]
    public async Task An_app_and_its_test_project_both_declare_tools_over_the_same_types()
    {
        var library = new Project(Project.Compile(["""
            [assembly: System.Runtime.CompilerServices.InternalsVisibleTo("App")]
            internal record Row(string Name, int Size = 3);
            public class Settings { public int Retries { get; init; } = 5; public int Port { get; set; } public string? Tag { get; set; } }
            internal partial class Base { [Tool] internal Row Echo(Row row) => row; }
            """], name: "Library"));
        byte[] image = library.Emit();
        var app = new Project(Project.Compile(["""
            internal partial class T : Base
            {
                [Tool] static List<Row> Rows(Row row) => [row];
                [Tool] static Settings Configure(Settings settings) => settings;
                public static ToolSet Made => new T().Tools;
            }
            """]).AddReferences(MetadataReference.CreateFromImage(image)));
        app.Load(image);
        ToolSet tools = app.Static<ToolSet>("T", "Made");

        Assert.Equal(["echo", "rows", "configure"], tools.Select(tool => tool.Name));
        Assert.Equal("""[{"name":"a","size":3}]""", await tools["rows"].Answer("""{"row":{"name":"a"}}"""));
        Assert.Equal("""{"retries":5,"port":0,"tag":null}""", await tools["configure"].Answer("""{"settings":{"port":0}}"""));
        Assert.Equal("Invalid arguments:\n- settings.port: is required; expected an integer, got nothing", await tools["configure"].Refusal("""{"settings":{}}"""));
    }

    [Fact]
    public async Task Without_nullable_annotations_an_argument_is_required_unless_it_has_a_default()
    {
        Tool tool = new Project("#nullable disable\npublic static partial class T { [Tool] static string[] Pair(string a, string b = null) => [a, b]; }").Tools()[0];

        Assert.Equal("""["x",null]""", await tool.Answer("""{"a":"x","b":null}"""));
        Assert.True(Schemas.Load(tool.OutputSchema).Accepts("""["x",null]"""));
        Assert.Contains("a: expected a string, got null", await tool.Refusal("""{"a":null}"""));
    }

    [Fact]
    public async Task Obsolete_and_experimental_declarations_raise_no_warning_in_generated_code()
    {
        ToolSet tools = new Project("""
            #pragma warning disable NEW1, CS0618
            [System.Diagnostics.CodeAnalysis.Experimental("NEW1")] public record Trial([property: Obsolete(DiagnosticId = "OLD1")] int A);
            public enum Mode { [Obsolete("Gone.")] Old }
            public static partial class T { [Tool, Obsolete] static Trial Echo(Trial trial, Mode mode = Mode.Old) => trial; }
            [Obsolete("Gone.")] public partial class Retired { [Tool] void A() { } [StructuredOutput] public partial record Answer(int A); }
            """).Tools();

        Assert.Equal("""{"a":1}""", await tools[0].Answer("""{"trial":{"a":1}}"""));
    }

    [Fact]
    public async Task A_tool_may_take_more_than_64_parameters()
    {
        int[] numbers = [.. Enumerable.Range(0, 70)];
        Tool tool = new Project($"public static partial class T {{ [Tool] static int Last({string.Join(", ", numbers.Select(n => $"int p{n}"))}) => p69; }}").Tools()[0];
        string most = string.Join(",", numbers[..^1].Select(n => $"\"p{n}\":{n}"));

        Assert.Equal("7", await tool.Answer($$"""{"p69":7,{{most}}}"""));
        Assert.Equal("Invalid arguments:\n- p69: is required; expected an integer, got nothing", await tool.Refusal($"{{{most}}}"));
        Assert.Contains("p69: is given twice", await tool.Refusal($$"""{"p69":7,{{most}},"p69":8}"""));
    }

    [Fact]
    public void A_type_that_is_used_over_and_over_does_not_swell_the_schema()
    {
        string types = string.Concat(Enumerable.Range(0, 30).Select(n => $"public record R{n}(R{n + 1} Left, R{n + 1} Right);"));
        Tool tool = new Project(types + "public record R30(int Leaf); public static partial class T { [Tool] static void Take(R0 tree) { } }").Tools()[0];

        Assert.InRange(tool.Schema.Length, 1, 50_000);
        Assert.NotNull(Schemas.Load(tool.Schema));
    }

    [Fact]
    public async Task A_tool_with_a_mistake_leaves_the_others_working_and_its_users_compiling()
    {
        var project = new Project("public static partial class T { [Tool] static void Bad(Action a) { } [Tool] static int Good() => 1; public static Tool Used => BadTool; }");

        Assert.Equal("1", await Assert.Single(project.Tools()).Answer(""));
    }
}
