using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;

namespace TypedTools.Generator.Tests;

public class InheritedAttributeTests
{
    private const string Guarded = "([Range(0, 9)] int n, [ToolService] Uri who)";
    private const string Plain = "(int n, Uri who)";
    private const string Body = " => $\"{n} {who.Host}\";";
    private const string Made = "public partial class T { public static Tool Made => new T().ATool; }";

    [Theory]
    [InlineData($"interface I {{ string A{Guarded}; }} partial class T : I {{ [Tool] public string A{Plain}{Body} }}")]
    [InlineData($"interface I {{ string A{Guarded} => \"\"; }} partial class T : I {{ [Tool] public string A{Plain}{Body} }}")]
    [InlineData($"interface I {{ string A{Guarded}; }} interface J : I; partial class T : J {{ [Tool] public string A{Plain}{Body} }}")]
    [InlineData($"interface I {{ string A{Guarded}; }} interface J : I {{ new string A{Plain}; }} partial class T : J {{ [Tool] public string A{Plain}{Body} }}")]
    [InlineData($"interface I {{ string A{Plain}; }} interface J : I {{ abstract string I.A{Guarded}; }} partial class T : J {{ [Tool] public string A{Plain}{Body} }}")]
    [InlineData($"public interface I {{ string A{Plain}; }} public class B : I {{ string I.A{Guarded} => \"\"; }} partial class T : B, I {{ [Tool] public string A{Plain}{Body} }}")]
    [InlineData($"interface I<X, Y> {{ string A([Range(0, 9)] X n, [ToolService] Y who); }} partial class T : I<int, Uri> {{ [Tool] public string A{Plain}{Body} }}")]
    [InlineData($"interface I {{ string A([Range(0, 9)] int who, [ToolService] Uri n); }} partial class T : I {{ [Tool] public string A{Plain}{Body} }}")]
    [InlineData($"interface I {{ string A([Range(0, 9)] int n, Uri who); }} interface J {{ string A(int n, [ToolService] Uri who); }} partial class T : I, J {{ [Tool] public string A{Plain}{Body} }}")]
    [InlineData($"interface I {{ string A{Guarded}; }} public abstract class B : I {{ public abstract string A{Plain}; }} partial class T : B {{ [Tool] public override string A{Plain}{Body} }}")]
    [InlineData($"interface I {{ string A{Guarded}; }} public abstract class B {{ public abstract string A{Plain}; }} public abstract class C : B, I; partial class T : C {{ [Tool] public override string A{Plain}{Body} }}")]
    [InlineData($"public abstract class B<X> {{ public abstract string A([Range(0, 9)] X n, [ToolService] Uri who); }} public class C : B<int> {{ public override string A{Plain} => \"\"; }} partial class T : C {{ [Tool] public override string A{Plain}{Body} }}")]
    [InlineData($"partial class T {{ [Tool] public partial string A{Plain}; public partial string A{Guarded}{Body} }}")]
    [InlineData($"interface I {{ string A{Guarded}; }} partial class T : I {{ public partial string A{Plain}; [Tool] public partial string A{Plain}{Body} }}")]
    public Task A_parameter_keeps_the_guards_of_every_declaration(string source) =>
        AssertGuardedAsync(new Project(source, Made).Static<Tool>("T", "Made"));

    [Fact]
    public Task A_static_method_keeps_the_guards_of_its_interface() => AssertGuardedAsync(new Project(
        $"interface I {{ static abstract string A{Guarded}; }} public partial class T : I {{ [Tool] public static string A{Plain}{Body} }}").Tools()[0]);

    [Theory]
    [InlineData($"partial class T : I {{ [Tool] public string A{Plain}{Body} }}")]
    [InlineData($"partial class T : B {{ [Tool] public override string A{Plain}{Body} }}")]
    public Task Guards_are_inherited_from_another_assembly(string source)
    {
        byte[] library = new Project(Project.Compile(
            [$"public interface I {{ string A{Guarded}; }} public abstract class B : I {{ public abstract string A{Plain}; }}"],
            name: "Library")).Emit();
        var app = new Project(Project.Compile([source, Made]).AddReferences(MetadataReference.CreateFromImage(library)));
        app.Load(library);

        return AssertGuardedAsync(app.Static<Tool>("T", "Made"));
    }

    [Theory]
    [InlineData("Range(0, 9)", "int")]
    [InlineData("MinLength(2)", "int[]")]
    [InlineData("MaxLength(2)", "string")]
    [InlineData("Length(1, 2)", "List<int>")]
    [InlineData("StringLength(3)", "string")]
    [InlineData("RegularExpression(\"a+\")", "string")]
    [InlineData("EmailAddress", "string")]
    [InlineData("Url", "string")]
    [InlineData("AllowedValues(1, 2)", "int")]
    [InlineData("DeniedValues(1, 2)", "int")]
    [InlineData("Required", "int?")]
    [InlineData("ToolService", "Uri")]
    [InlineData("FromServices", "Uri")]
    [InlineData("FromKeyedServices(\"key\")", "Uri")]
    [InlineData("ToolParameter(Name = \"id\")", "int")]
    [InlineData("Description(\"How many.\")", "int")]
    [InlineData("ToolSchema(\"{\\\"type\\\":\\\"object\\\"}\")", "JsonElement")]
    [InlineData("Converted(typeof(JsonNumberEnumConverter<DayOfWeek>))", "DayOfWeek")]
    public void An_inherited_attribute_does_what_it_would_do_on_the_tool(string attribute, string type)
    {
        const string Attributes = """
            class FromServicesAttribute : Attribute;
            class FromKeyedServicesAttribute(object key) : Attribute;
            [AttributeUsage(AttributeTargets.Parameter)] class ConvertedAttribute(Type type) : JsonConverterAttribute(type);
            """;
        static string Generate(string source) => new Project(source, Attributes).GeneratedText;

        string direct = Generate($"partial class T {{ [Tool] public void A([{attribute}] {type} a) {{ }} }}");

        Assert.NotEqual(direct, Generate($"partial class T {{ [Tool] public void A({type} a) {{ }} }}"));
        Assert.Equal(direct, Generate($"interface I {{ void A([{attribute}] {type} b); }} partial class T : I {{ [Tool] public void A({type} a) {{ }} }}"));
        Assert.Equal(direct, Generate($"abstract class B {{ public abstract void A([{attribute}] {type} b); }} partial class T : B {{ [Tool] public override void A({type} a) {{ }} }}"));
    }

    [Theory]
    [InlineData("interface I { int A([Range(0, 9)] long n); int A(int n); } partial class T : I { public int A(long n) => 0; [Tool] public int A(int n) => n; }")]
    [InlineData("interface I { int A([Range(0, 9)] int n); } partial class T : I { int I.A(int n) => 0; [Tool] public int A(int n) => n; }")]
    [InlineData("public class B { public virtual int A([Range(0, 9)] int n) => 0; } partial class T : B { [Tool] public new int A(int n) => n; }")]
    [InlineData("public class B { public virtual int A([Range(0, 9)] int n) => 0; } partial class T : B { [Tool] public override int A([Range(0, 99)] int n) => n; }")]
    [InlineData("interface I { int A([Range(0, 9)] int n); } partial class T : I { [Tool] public int A([Range(0, 99)] int n) => n; }")]
    public async Task An_attribute_that_is_replaced_or_belongs_to_another_method_does_not_apply(string source) =>
        Assert.Equal("10", await new Project(source, Made).Static<Tool>("T", "Made").Answer("""{"n":10}"""));

    [Theory]
    [InlineData("int", "Range(0, 9)", "Range(5, 20)", "7", "4", "10")]
    [InlineData("double", "Range(0.0, 9.0, MinimumIsExclusive = true)", "Range(0.0, 5.0)", "5", "0", "6")]
    [InlineData("long", "Range(typeof(long), \"0\", \"9007199254740993\")", "Range(typeof(long), \"1\", \"9007199254740992\")", "1", "0", "9007199254740993")]
    [InlineData("int", "AllowedValues(1, 2)", "AllowedValues(2, 3)", "2", "1", "3")]
    [InlineData("int", "DeniedValues(1)", "DeniedValues(3)", "2", "1", "3")]
    [InlineData("string", "Length(1, 2)", "Length(2, 3)", "\"ab\"", "\"a\"", "\"abc\"")]
    public async Task The_validation_of_unrelated_types_all_holds(string type, string first, string second, string good, string low, string high)
    {
        Tool tool = new Project(
            $$"""
            interface I { void A([{{first}}] {{type}} n); }
            public abstract class B { public abstract void A([{{second}}] {{type}} n); }
            partial class T : B, I { [Tool] public override void A({{type}} n) { } }
            """,
            Made).Static<Tool>("T", "Made");

        string[] calls = [.. new[] { good, low, high }.Select(value => $$"""{"n":{{value}}}""")];
        await tool.Answer(calls[0]);
        await tool.Refusal(calls[1]);
        await tool.Refusal(calls[2]);
        Assert.Equal([true, false, false], calls.Select(Schemas.Load(tool.Schema).Accepts));
    }

    [Fact]
    public async Task A_string_must_match_the_patterns_of_both_its_interfaces()
    {
        Tool tool = new Project(
            """
            interface I { void A([RegularExpression("a.")] string s); }
            interface J { void A([RegularExpression(".b")] string s); }
            partial class T : I, J { [Tool] public void A(string s) { } }
            """,
            Made).Static<Tool>("T", "Made");

        await tool.Answer("""{"s":"ab"}""");
        Assert.Contains("^(?:.b)$", await tool.Refusal("""{"s":"ax"}"""));
        Assert.Contains("^(?:a.)$", await tool.Refusal("""{"s":"xb"}"""));
    }

    [Fact]
    public void Descriptions_follow_renamed_parameters_and_yield_to_the_tools_own()
    {
        Tool tool = new Project(
            """
            interface I
            {
                /// <param name="a">First.</param>
                /// <param name="b">Second.</param>
                [Description("Does it.")] void A(int a, int b, [Description("Inherited.")] int c);
            }
            partial class T : I
            {
                /// <inheritdoc/>
                /// <param name="c">Own.</param>
                [Tool] public void A(int b, int a, int c) { }
            }
            """,
            Made).Static<Tool>("T", "Made");

        Assert.Equal("Does it.", tool.Description);
        Assert.Contains("First.", tool.Property("b"));
        Assert.Contains("Second.", tool.Property("a"));
        Assert.Contains("Own.", tool.Property("c"));
    }

    [Theory]
    [InlineData("int", "Range(0, 9)", "Range(0, 10)", true)]
    [InlineData("int", "Range(0, 9)", "Range(0, 9)", false)]
    [InlineData("int", "Range(0, 9)", "Range(1, 8)", false)]
    [InlineData("string", "StringLength(5, MinimumLength = 1)", "StringLength(4)", true)]
    [InlineData("string", "MaxLength(5)", "MaxLength(4)", false)]
    [InlineData("string", "MaxLength(5)", "MaxLength", true)]
    [InlineData("string", "Required", "Required(AllowEmptyStrings = true)", true)]
    [InlineData("string", "RegularExpression(\"a\")", "RegularExpression(\"a+\")", true)]
    [InlineData("int", "AllowedValues(1, 2)", "AllowedValues(2)", false)]
    [InlineData("int", "AllowedValues(1, 2)", "AllowedValues(2, 3)", true)]
    [InlineData("int", "DeniedValues(1, 2)", "DeniedValues(2)", true)]
    [InlineData("int", "ToolParameter(Name = \"a\")", "ToolParameter(Name = \"b\")", false)]
    public Task Validation_that_is_looser_than_an_interfaces_gets_a_warning(string type, string inherited, string own, bool isLooser)
    {
        string name = isLooser ? "{|TT0024:n|}" : "n";
        return Verifier.AnalyzeAsync(
            $"interface I {{ void A([{inherited}] {type} n); }} partial class T : I {{ [Tool] public void A([{own}] {type} {name}) {{ }} }}");
    }

    [Theory]
    [InlineData("[ToolParameter(Name = \"a\")] int", "[ToolParameter(Name = \"b\")] int", "int {|TT0024:n|}")]
    [InlineData("[ToolParameter(Name = \"a\")] int", "[ToolParameter(Name = \"a\")] int", "int n")]
    [InlineData("[ToolParameter(Name = \"a\")] int", "[ToolParameter(Name = \"b\")] int", "[ToolParameter(Name = \"b\")] int n")]
    [InlineData("[ToolService] Uri", "[ToolService] Uri", "Uri n")]
    [InlineData("[ToolService] Uri", "[FromKeyedServices(1)] Uri", "Uri {|TT0024:n|}")]
    [InlineData("[Range(0, 1)] int", "[Range(2, 3)] int", "int {|TT0013:n|}")]
    [InlineData("[AllowedValues(1)] int", "[AllowedValues(2)] int", "int {|TT0013:n|}")]
    public Task Interfaces_that_disagree_get_one_diagnostic(string first, string second, string own) => Verifier.AnalyzeAsync($$"""
        class FromKeyedServicesAttribute(object key) : Attribute;
        interface I { void A({{first}} n); }
        interface J { void A({{second}} n); }
        partial class T : I, J { [Tool] public void A({{own}}) { } }
        """);

    [Theory]
    [InlineData("Range(0, 9)", "TT0024", "[Range] in 'I' does not fit, so the tool goes without it: it applies to numbers")]
    [InlineData("RegularExpression(\"(\")", "TT0024", "[RegularExpression] in 'I' does not fit")]
    [InlineData("Converted", "TT0024", "[Converted] in 'I' does not fit")]
    [InlineData("Phone", "TT0016", "[Phone] from 'I' on 'text' is not enforced")]
    public async Task An_interfaces_attribute_that_cannot_apply_is_a_warning_and_the_others_hold(string attribute, string id, string message)
    {
        string contract = $$"""
            public interface I { string A([{{attribute}}, MaxLength(2)] string a); }
            [AttributeUsage(AttributeTargets.Parameter)] public class ConvertedAttribute : JsonConverterAttribute;
            """;
        byte[] library = new Project(Project.Compile([contract], name: "Library")).Emit();
        Compilation input = Project.Compile(["partial class T : I { [Tool, Description(\"d\")] public string A(string text) => text; }", Made]);
        var app = new Project(input.AddReferences(MetadataReference.CreateFromImage(library)));
        app.Load(library);

        Diagnostic found = Assert.Single(await app.AnalyzeAsync());

        Assert.Equal((id, DiagnosticSeverity.Warning), (found.Id, found.Severity));
        Assert.Contains(message, found.GetMessage(CultureInfo.InvariantCulture));
        Assert.Equal("text", found.Location.SourceTree.GetText().ToString(found.Location.SourceSpan));
        Assert.Equal("ab", await app.Static<Tool>("T", "Made").Answer("""{"text":"ab"}"""));
        await app.Static<Tool>("T", "Made").Refusal("""{"text":"abc"}""");
    }

    [Theory]
    [InlineData("interface I { void A([Range(1, 5)] int[] n); } partial class T : I { [Tool] public void A(int[] {|TT0024:n|}) { } }")]
    [InlineData("interface I { void A([ToolSchema(\"[\")] JsonElement n); } partial class T : I { [Tool] public void A(JsonElement {|TT0024:n|}) { } }")]
    [InlineData("abstract class B { public abstract void A([ToolSchema(\"[\")] JsonElement n); } partial class T : B { [Tool] public override void A(JsonElement {|TT0024:n|}) { } }")]
    [InlineData("interface I { void A(string n); } partial class T : I { [Tool] public void A([{|TT0013:Range(1, 5)|}] string n) { } }")]
    public Task Only_an_inherited_mistake_is_let_off_with_a_warning(string source) => Verifier.AnalyzeAsync(source);

    // A # stands for the attributes that the tool lacks, and a % for those that it has.
    [Theory]
    [InlineData("interface I { void A(# int n); } partial class B { [Tool] public void A(% int n) { } } class <<D>> : B, I; class E : D;")]
    [InlineData("interface I<X> { void A(# X n); } partial class B { [Tool] public virtual void A(% int n) { } } class <<D>> : B, I<int> { public override void A(int n) { } }")]
    [InlineData("interface I { static abstract void A(# int n); } partial class B { [Tool] public static void A(% int n) { } } class <<D>> : B, I;")]
    [InlineData("interface I { void A(# int n); } partial class T : I { void I.A(int n) => A(n); [Tool] public void A(% int <<n>>) { } } class D : T;")]
    [InlineData("interface I { void A(int n); } partial class T : I { void I.A(# int n) => A(n); [Tool] public void A(% int <<n>>) { } }")]
    [InlineData("partial class B { [Tool] public virtual void A(% int n) { } } class D : B { public override void A(# int <<n>>) { } }")]
    public async Task An_attribute_that_cannot_reach_the_tool_gets_a_warning_unless_it_holds_anyway(string template)
    {
        await AssertWarnedAsync(template, "[Range(1, 5)]", "", isWarned: true);
        await AssertWarnedAsync(template, "[Range(1, 5)]", "[Range(1, 6)]", isWarned: true);
        await AssertWarnedAsync(template, "[ToolService]", "", isWarned: true);
        await AssertWarnedAsync(template, "[Range(1, 5)]", "[Range(2, 5)]", isWarned: false);
        await AssertWarnedAsync(template, "[ToolService, Required]", "[ToolService]", isWarned: false);
    }

    [Theory]
    [InlineData("partial class D : B, I { [Tool] public override void A(int n) { } }")]
    [InlineData("class D : B, I { public new void A(int n) { } }")]
    public Task A_derived_class_that_has_its_own_method_for_the_interface_gets_no_warning(string derived) => Verifier.AnalyzeAsync(
        "interface I { void A([Range(1, 5)] int n); } partial class B { [Tool] public virtual void A(int n) { } } " + derived);

    [Fact]
    public async Task An_attribute_that_cannot_reach_another_assemblys_tool_gets_a_warning()
    {
        byte[] library = new Project(Project.Compile(["public partial class B { [Tool] public void A(Uri who) { } }"], name: "Library")).Emit();
        Compilation app = Project.Compile(["interface I { void A([ToolService] Uri who); } class D : B, I;"]);

        Diagnostic found = Assert.Single(await new Project(app.AddReferences(MetadataReference.CreateFromImage(library))).AnalyzeAsync());

        Assert.Contains("[ToolService] in 'I' does not hold for the tool 'B.A'", found.GetMessage(CultureInfo.InvariantCulture));
    }

    private static Task AssertWarnedAsync(string template, string lacked, string own, bool isWarned) => Verifier.AnalyzeAsync(template
        .Replace("#", lacked)
        .Replace("%", own)
        .Replace("<<", isWarned ? "{|TT0024:" : "")
        .Replace(">>", isWarned ? "|}" : ""));

    private static async Task AssertGuardedAsync(Tool tool)
    {
        using ServiceProvider services = new ServiceCollection().AddSingleton(new Uri("app://real")).BuildServiceProvider();

        Assert.Equal("9 real", await tool.Answer("""{"n":9}""", new() { Services = services }));
        Assert.Contains("from 0 to 9", await tool.Refusal("""{"n":10}"""));
        Assert.Contains("who", await tool.Refusal("""{"n":9,"who":"app://forged"}"""));
    }
}
