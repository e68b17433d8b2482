using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using TypedTools.Analyzers;

namespace TypedTools.Generator.Tests;

/// <summary>Each case also proves that no other diagnostic, and no error in generated code, comes with the one that is marked.</summary>
public class AnalyzerTests
{
    [Theory]
    [InlineData("class {|TT0001:T|} { [Tool] void A() { } [Tool] void B() { } }")]
    [InlineData("class {|TT0001:Outer|} { partial class A { [Tool] void M() { } } partial class B { [Tool] void M() { } } }")]
    [InlineData("[StructuredOutput] record {|TT0001:R|}(int A);")]
    [InlineData("file partial class {|TT0020:T|} { [Tool] void A() { } }")]
    [InlineData("namespace Microsoft.AspNetCore.Authorization { class AuthorizeAttribute : Attribute; partial class T { [Tool, Authorize] void {|TT0022:A|}() { } [Tool] void B() { } } [Authorize] partial class U { [Tool] void {|TT0022:A|}() { } } }")]
    [InlineData("partial interface {|TT0020:I|} { [Tool] void A(); }")]
    [InlineData("ref partial struct {|TT0020:S|} { [Tool] static void A() { } }")]
    [InlineData("static partial class E { {|TT0020:extension|}(int a) { [Tool] public void A() { } } }")]
    [InlineData("[StructuredOutput] static partial class {|TT0020:S|};")]
    [InlineData("[StructuredOutput] partial record {|TT0003:R|}<X>(X A);")]
    [InlineData("partial struct S { [Tool] void {|TT0002:A|}() { } }")]
    [InlineData("partial class T : IDisposable { [Tool] void IDisposable.{|TT0002:Dispose|}() { } }")]
    public Task A_type_that_cannot_hold_generated_code_gets_one_diagnostic(string markup) => Verifier.AnalyzeAsync(markup);

    [Theory]
    [InlineData("[Tool] void {|TT0002:A|}<X>(X x) { } Tool Used => ATool;")]
    [InlineData("[Tool] void {|TT0002:A|}(ref int a, out int b) => b = 0;")]
    [InlineData("int _a; [Tool] ref int {|TT0002:A|}() => ref _a;")]
    [InlineData("void A() { [Tool] void {|TT0002:Local|}() { } Action a = [{|TT0002:Tool|}] () => { }; }")]
    [InlineData("[Tool] async void {|TT0017:A|}() { }")]
    [InlineData("[Tool] void A(Action {|TT0003:a|}, int[,] {|TT0003:b|}, System.IO.Stream {|TT0003:c|}, Dictionary<int[], int> {|TT0003:d|}, dynamic {|TT0003:e|}) { }")]
    [InlineData("[Tool] {|TT0003:object|} A() => 1;")]
    [InlineData("interface IAnswer; [Tool] {|TT0003:IAnswer|} A() => null;")]
    [InlineData("record R(Media Picture); [Tool] {|TT0003:R|} A() => null;")]
    [InlineData("record R(Type Kind); [Tool] R A(R {|TT0003:a|}, List<R> b) => a;")]
    [InlineData("record R<X>(R<List<X>> A, R<X[]> B); [Tool] void A(R<int> {|TT0003:a|}) { }")]
    [InlineData("class L : List<L>; [Tool] void A(L {|TT0003:a|}) { }")]
    [InlineData("struct P { public int X; } [Tool] {|TT0003:P|} A() => default;")]
    [InlineData("class C { public int X { set { } } } [Tool] void A(C {|TT0003:c|}) { }")]
    [InlineData("[JsonDerivedType(typeof(D))] abstract record B; record D : B; [Tool] B A(B {|TT0003:b|}) => b;")]
    [InlineData("record R([property: JsonConverter(typeof(string))] int X); [Tool] void A(R {|TT0003:r|}) { }")]
    [InlineData("interface IShop { } [Tool] void A(IShop {|TT0004:shop|}) { }")]
    [InlineData("class Shop { public void Sell() { } } [Tool] void A(Shop {|TT0004:shop|}) { }")]
    [InlineData("class C { public C(int a) { } public C(string b) { } public int A { get; } } [Tool] void A(C {|TT0004:c|}) { }")]
    [InlineData("class C { public C(int other) { } public int A { get; } } [Tool] void A(C {|TT0004:c|}) { }")]
    [InlineData("[Tool] void A() { } [Tool(Name = {|TT0005:\"a\"|})] void B() { }")]
    [InlineData("[Tool] void A() { } [Tool] void {|TT0006:A|}(int overload) { } [Tool] void {|TT0006:AAsync|}() { }")]
    [InlineData("int ATool; [Tool] void {|TT0006:A|}() { }")]
    [InlineData("int {|TT0006:Tools|} => 1; [Tool] void A() { } [Tool] void B() { }")]
    [InlineData("[Tool] void A(int a, [ToolParameter(Name = \"a\")] int {|TT0007:b|}) { }")]
    [InlineData("record R(int Id, int {|TT0007:ID|}); [Tool] R A(R r) => r; [Tool] R B() => null;")]
    [InlineData("enum E { AB, {|TT0007:Ab|} } [Tool] void A(E e) { }")]
    [InlineData("[Tool(Name = {|TT0008:\"files.read\"|})] void A() { } [Tool] void {|TT0008:Größe|}() { }")]
    [InlineData("[Tool, {|TT0009:MaxCalls(0)|}] void A() { } [Tool(TimeoutSeconds = {|TT0009:-1|})] void B() { }")]
    [InlineData("[Tool] void A([{|TT0013:Range(1, 2)|}] string a, [{|TT0013:MaxLength(2)|}] int b, [{|TT0013:Range(300, 400)|}] byte c, [{|TT0013:Range(2.0, 1.0)|}] double d) { }")]
    [InlineData("[Tool] void A([{|TT0013:RegularExpression(\"(\")|}] string a, [{|TT0013:AllowedValues(\"x\")|}] int b, [{|TT0013:Length(3, 2)|}] int[] c, [{|TT0013:Url|}] int d) { }")]
    [InlineData("[Tool] void A([{|TT0014:Range(1, 2)|}] int a = 0, [{|TT0014:AllowedValues(\"x\")|}] string b = \"y\", [{|TT0014:RegularExpression(\"a+\")|}] string c = \"ab\") { }")]
    [InlineData("[Tool(Strict = true)] Dictionary<string, int> A(Dictionary<string, int> {|TT0015:a|}, List<JsonElement> {|TT0015:b|}, int c = 1) => a;")]
    [InlineData("class Own : ValidationAttribute; [Tool] void A([{|TT0016:Phone|}] string a, [{|TT0016:Own|}] int b, [DataType(DataType.Text)] string c) { }")]
    [InlineData("record R : IValidatableObject { public IEnumerable<ValidationResult> Validate(ValidationContext c) => []; } [Tool] void A(R {|TT0016:r|}) { }")]
    [InlineData("abstract class Base : JsonConverterFactory { public override bool CanConvert(Type t) => true; public override JsonConverter CreateConverter(Type t, JsonSerializerOptions o) => null; } class F : Base; record R([property: {|TT0018:JsonConverter(typeof(F))|}] int X); [Tool] void A(R r) { }")]
    [InlineData("[Tool] void A([{|TT0019:ToolSchema(\"{\\\"type\\\":}\")|}] JsonElement a, [{|TT0019:ToolSchema(\"[]\")|}] JsonElement b) { }")]
    [InlineData("record R([property: {|TT0021:JsonNumberHandling(JsonNumberHandling.WriteAsString)|}] long A, [property: JsonNumberHandling(JsonNumberHandling.AllowReadingFromString)] int B); [Tool] R A(R r) => r;")]
    [InlineData("[{|TT0021:JsonNumberHandling(JsonNumberHandling.Strict)|}] record R(long A); [Tool] R A(R r) => r; [Tool] void B(R r) { }")]
    [InlineData("record R(int A) { [{|TT0021:JsonObjectCreationHandling(JsonObjectCreationHandling.Populate)|}] public List<int> B { get; } = []; } [Tool] R A(R r) => r;")]
    [InlineData("record R(int A) : IJsonOnDeserialized { public void OnDeserialized() { } } [Tool] R A(R {|TT0021:r|}) => r;")]
    [InlineData("[Tool, Obsolete(\"Gone.\", true)] void {|TT0002:A|}() { }")]
    [InlineData("[Tool, System.Diagnostics.Conditional(\"X\")] void {|TT0002:A|}() { }")]
    [InlineData("[Tool] void {|TT0002:A|}(ref readonly ReadOnlySpan<int> a) { } [Tool] void {|TT0002:B|}(ref readonly ToolContext a) { }")]
    [InlineData("interface I { int N { get; } } interface J { int N { get; } } interface K : I, J; interface L : K { new int N { get; } } [Tool] {|TT0003:K|} A() => null; [Tool] L B() => null;")]
    [InlineData("class L : List<int> { public required int X { get; set; } } [Tool] void A(L {|TT0004:a|}) { }")]
    [InlineData("[Tool] void A({|CS0246:Missing|} a, List<{|CS0246:Missing|}> b) { } Tool Used => ATool;")]
    public Task A_mistake_in_a_tool_gets_one_diagnostic(string members) => Verifier.AnalyzeAsync($"partial class T {{ {members} }}");

    [Theory]
    [InlineData("static partial class S { [Tool] void A() { } }")]
    [InlineData("[Tool] void A(int a, int a) { } [Tool] void B(void a) { } [Tool] void C(params int a) { } [Tool] D() { }")]
    [InlineData("[Tool] void A([ToolService] List<Nope> a, [ToolSchema(Nope)] JsonElement b) { }")]
    [InlineData("record R(int A, ); [Tool] R A(R r) => r;")]
    [InlineData("record R([property: JsonConverter()] int A); [Tool] R A(R r) => r;")]
    [InlineData("enum E { A = Nope, B } [Tool] E A(E e) => e;")]
    public async Task A_mistake_that_the_compiler_reports_gets_nothing_more(string members)
    {
        var project = new Project($"partial class T {{ {members} }}");

        Assert.DoesNotContain(await project.AnalyzeAsync(), diagnostic => diagnostic.Id != "TT0011");
        Assert.Equal(["File0.cs"], project.Output.GetDiagnostics().Where(each => each.Severity >= DiagnosticSeverity.Warning).Select(each => each.Location.SourceTree.FilePath).Distinct());
    }

    [Fact]
    public async Task An_unsupported_type_is_reported_with_the_path_to_the_member()
    {
        var project = new Project("record Line(Action Callback); record Order(List<Line> Lines); partial class T { [Tool, Description(\"d\")] void A(Order order) { } }");

        Assert.Equal(
            "'order.Lines[].Callback' has the type 'Action', which is not supported: it has no JSON form; use a type that holds data",
            Assert.Single(await project.AnalyzeAsync()).GetMessage(CultureInfo.InvariantCulture));
    }

    [Fact]
    public async Task A_type_that_only_another_generator_makes_is_reported_and_not_left_to_fail_at_run_time()
    {
        Compilation generated = new Project("partial class T { [Tool, Description(\"d\")] void A(Later later) { } }").Output;
        Compilation whole = generated.AddSyntaxTrees(CSharpSyntaxTree.ParseText("record Later(int A);", (CSharpParseOptions)generated.SyntaxTrees.First().Options));

        Assert.Contains("another source generator", Assert.Single(await whole.WithAnalyzers([new DeclarationAnalyzer()]).GetAnalyzerDiagnosticsAsync()).GetMessage(CultureInfo.InvariantCulture));
    }

    [Fact]
    public async Task Half_typed_code_never_crashes_the_generator_or_the_analyzers()
    {
        const string Source = """
            namespace N { [Flags] enum E { A = 1, [JsonStringEnumMemberName("b")] B = 2 }
            [JsonDerivedType(typeof(D), "d")] abstract record B; record D([Range(typeof(decimal), "1", "2")] decimal X, E Y = E.A) : B { public (int a, string b) Z { get; init; } = (1, ""); }
            [StructuredOutput] partial record R<T>([AllowedValues(1, 2)] int A);
            partial class T { /// <summary>Does <see cref="T"/>.</summary> <param name="b">B.</param>
            [Tool(Name = "n"), MaxCalls(2)] async Task<List<B?>> A(B b, [ToolService] T t, Dictionary<E, int[]> d, [RegularExpression("a")] string s = "a") => []; } }
            """;
        var random = new Random(1);
        for (int cut = 0; cut < Source.Length; cut += random.Next(1, 12))
        {
            var project = new Project(random.Next(2) == 0 ? Source[..cut] : Source.Remove(cut, Math.Min(random.Next(1, 9), Source.Length - cut)));

            Assert.DoesNotContain(await project.AnalyzeAsync(), diagnostic => diagnostic.Id == "AD0001");
        }
    }

    [Fact]
    public void Every_rule_has_a_section_in_the_docs()
    {
        string page = File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "docs", "diagnostics.md"));

        Assert.All(new DeclarationAnalyzer().SupportedDiagnostics.Concat(new DocumentationAnalyzer().SupportedDiagnostics), rule => Assert.Contains($"\n## {rule.Id}\n", page));
    }
}
