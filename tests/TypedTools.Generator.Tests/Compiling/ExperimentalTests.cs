using Microsoft.CodeAnalysis;

namespace TypedTools.Generator.Tests;

/// <summary>The user silences a warning in their own file, and cannot do so in a generated one.</summary>
public class ExperimentalTests
{
    private const string Experimental = "System.Diagnostics.CodeAnalysis.Experimental(\"NEW1\")";
    private const string Silenced = "#pragma warning disable\n";

    // A # stands where a type may be marked, and a % where a member may.
    private const string Library = """
        # public record Row(int Size);
        # public interface IClock;
        # public enum Mode { % Slow, Fast }
        # public class Parts : List<ContentPart>;
        # public class Outer { public record Inner(int Size); }
        # public partial class Shop { [Tool] public int Kept() => 1; }
        # [ToolSchema("{}")] public class Converter : JsonConverter<int>
        {
            % public Converter() { }
            public override int Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) => 1;
            public override void Write(Utf8JsonWriter writer, int value, JsonSerializerOptions options) { }
        }
        public abstract class Base { % public virtual int Size { get; set; } % public virtual int Run() => 1; }
        """;

    private static readonly string[] Uses =
    [
        "partial class # { [Tool] void A(Row row) { } }",
        "partial class # { [Tool] void A(Dictionary<string, List<Row?[]>> rows) { } }",
        "partial class # { [Tool] void A(Outer.Inner inner) { } }",
        "partial class # { [Tool] void A(Mode? mode = Mode.Slow) { } }",
        "partial class # { record Unused<X>(int A); [Tool] void A(Unused<Row> a) { } }",
        "partial class # { [Tool] Task<Row[]> A() => null; }",
        "partial class # { [Tool] IAsyncEnumerable<Row> A() => null; }",
        "partial class # { [Tool] Task<Parts> A() => null; }",
        "partial class # { [Tool] void A([ToolService] IClock clock) { } }",
        "partial class # { [Tool] void A([ToolService] IEnumerable<IClock[]> clocks) { } }",
        "partial class # { [Tool] void A([FromKeyedServices(Mode.Slow)] Uri uri) { } }",
        "partial class # { [Tool] void A([FromKeyedServices(typeof(Row))] Uri uri) { } }",
        "partial class # { record R([property: JsonConverter(typeof(Converter))] int A); [Tool] R A(R r) => r; }",
        "partial class # { class Heir : Base { public override int Size { get; set; } } [Tool] Heir A(Heir h) => h; }",
        "partial class # { class Real : IClock; class R<X>(int a) where X : IClock { public required int A { get; init; } = a; } [Tool] void A(R<Real> r) { } }",
        "partial class # { class Real : IClock; class R<X> where X : IClock { public int A { get; init; } = 1; } [Tool] void A(R<Real> r) { } }",
        "partial class # { class R(int a, Row? row = null) { public required int A { get; init; } = a; [JsonIgnore] public Row? Row => row; } [Tool] void A(R r) { } }",
        "partial class # { record R(int A, [property: JsonIgnore] Row? Row = null); [Tool] void A(R r) { } }",
        "partial class # : Base { [Tool] public override int Run() => 2; }",
        "partial class # : Shop { [Tool] void A() { } }",
        "partial record #([property: Obsolete] int Old) { [Tool] void A() { } }",
        "partial record # { [Obsolete(\"Gone.\", true)] public int Old => 1; [Tool] void A() { } }",
        "[StructuredOutput] partial record #(List<Row> Rows);",
    ];

    [Theory]
    [InlineData($"[assembly: {Experimental}]", "", "")]
    [InlineData($"[module: {Experimental}]", "", "")]
    [InlineData("", $"[{Experimental}]", "")]
    [InlineData("", "", $"[{Experimental}]")]
    [InlineData("", "[Obsolete]", "[Obsolete(\"Gone.\")]")]
    [InlineData("", "[Obsolete(DiagnosticId = \"OLD1\")]", "[Obsolete(DiagnosticId = \"OLD-2\")]")]
    public void Whatever_a_library_marks_generated_code_compiles_with_no_warning(string onLibrary, string onType, string onMember)
    {
        string source = Silenced + onLibrary + Library.Replace("#", onType).Replace("%", onMember);
        byte[] library = new Project(Project.Compile([source], name: "Library")).Emit();
        const string Keyed = """
            class FromKeyedServicesAttribute(object key) : Attribute;
            namespace Microsoft.Extensions.DependencyInjection { interface IKeyedServiceProvider { object GetKeyedService(Type type, object key); } }
            """;
        string[] files = [.. Uses.Select((use, index) => Silenced + use.Replace("#", $"T{index}")), Silenced + Keyed];

        var app = new Project(Project.Compile(files).AddReferences(MetadataReference.CreateFromImage(library)));

        Assert.DoesNotContain("No code was generated", app.GeneratedText);
        Assert.NotEmpty(app.Emit());
    }

    [Fact]
    public async Task An_override_of_a_method_that_is_obsolete_as_an_error_runs()
    {
        Tool tool = new Project(Silenced + """
            public class B { [Obsolete("Gone.", true)] public virtual int A() => 1; }
            public partial class T : B { [Tool] public override int A() => 2; public static Tool Made => new T().ATool; }
            """).Static<Tool>("T", "Made");

        Assert.Equal("2", await tool.Answer("{}"));
    }

    [Theory]
    [InlineData("partial class T { [Tool, Obsolete] void A([ToolService] List<Gone> {|TT0003:a|}) { } }")]
    [InlineData("[Obsolete] partial class T { [Tool] void A([ToolService] Gone a) { } }")]
    public Task A_service_that_is_obsolete_as_an_error_compiles_or_gets_one_diagnostic(string host) =>
        Verifier.AnalyzeAsync("[Obsolete(\"Gone.\", true)] class Gone; " + host);
}
