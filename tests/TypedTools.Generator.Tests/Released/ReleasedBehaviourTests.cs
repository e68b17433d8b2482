using Microsoft.Extensions.DependencyInjection;
using Released.V1;

namespace TypedTools.Generator.Tests;

/// <summary>Runs what the 1.0.0 generator wrote, which is the folder Generated. Never change those files.</summary>
public class ReleasedBehaviourTests
{
    [Theory]
    [InlineData(
        "numbers",
        """{"tiny":255,"wide":-9007199254740993,"big":123456789012345678901234567890,"real":1.5,"small":0.1,"money":12.50,"none":null}""")]
    [InlineData(
        "texts",
        """{"text":"é\n","letter":"a","flag":true,"id":"123e4567-e89b-12d3-a456-426614174000","link":"https://example.com/a","bytes":"AQI=","buffer":"Aw=="}""")]
    [InlineData(
        "times",
        """{"moment":"2031-02-03T04:05:06.5Z","offset":"2031-02-03T04:05:06+01:00","date":"2031-02-03","time":"14:30:00","span":"1.02:30:00"}""")]
    [InlineData("free_form", """{"element":[1,null],"node":"x","members":{"a":{"b":1.50}}}""")]
    [InlineData(
        "collections",
        """{"array":[1],"list":["a"],"immutable":[2,3],"set":[4],"frozen":[5],"wrapped":[6],"marks":[7],"tally":{"a":8},"sorted":{"2031-02-03":9},"concurrent":{"monday":true},"pair":{"id":1,"name":"b"}}""")]
    [InlineData("account", """{"email":"a@b","site":"https://b","initials":"😀😀","code":"ABC","level":9}""")]
    [InlineData("shape", """{"kind":"group","parts":[{"kind":"circle","radius":2}]}""")]
    public async Task A_value_goes_in_and_comes_out_unchanged(string name, string value)
    {
        string arguments = $$"""{"x":{{value}}}""";

        Assert.Equal(value, await Values.Tools[name].Answer(arguments));
        Assert.Equal(arguments, Values.Tools[name].NormalizeArguments(arguments.Utf8()).Text());
    }

    [Theory]
    [InlineData(
        "choices",
        """{"Day":"FRIDAY","access":"write, read"}""",
        """{"day":"friday","access":["read","write"]}""",
        """{"day":"friday","access":"read, write"}""")]
    [InlineData(
        "settings",
        """{"name":"a","doubled":1,"version":"1.2"}""",
        """{"name":"a","retries":3,"version":"1.2"}""",
        """{"name":"a","retries":3,"doubled":6,"version":"1.2"}""")]
    [InlineData(
        "settings",
        """{"retries":"4","name":"a"}""",
        """{"name":"a","retries":4,"version":null}""",
        """{"name":"a","retries":4,"doubled":8,"version":null}""")]
    [InlineData("untyped", "[ 1 ]", "[1]", "JsonElement")]
    public async Task Other_spellings_are_read_and_normalized(string name, string sent, string normal, string result)
    {
        string arguments = $$"""{"x":{{sent}}}""";

        Assert.Equal(result, await Values.Tools[name].Answer(arguments));
        Assert.Equal($$"""{"x":{{normal}}}""", Values.Tools[name].NormalizeArguments(arguments.Utf8()).Text());
    }

    [Fact]
    public async Task Each_constraint_is_enforced() => Assert.Equal(
        """
        Invalid arguments:
        - x.email: expected an email address, got "a"
        - x.site: expected a URL that starts with https://, http:// or ftp://, got "b"
        - x.initials: expected a string of at most 2 characters, got "abc"
        - x.code: expected a string that matches ^(?:[A-Z]{3})$, got "d"
        - x.level: expected an integer from 1 to 9, got 0
        """,
        await Values.AccountTool.Refusal("""{"x":{"email":"a","site":"b","initials":"abc","code":"d","level":0}}"""));

    [Fact]
    public async Task A_compiled_member_with_no_initial_value_is_required() => Assert.Equal(
        "Invalid arguments:\n- x.validateOnBuild: is required; expected a boolean (true or false), got nothing",
        await Values.CompiledTool.Refusal("""{"x":{"validateScopes":true}}"""));

    [Fact]
    public async Task A_result_of_an_unlisted_type_is_an_error() => Assert.Equal(
        "The tool ran, but its result could not be written as JSON, because no [JsonDerivedType] names its type, "
            + "Blob. Calling it again would repeat whatever it did.",
        (await Values.StrangerTool.InvokeAsync(default)).Text);

    [Theory]
    [InlineData("nothing", "Done.")]
    [InlineData("nothing_later", "Done.")]
    [InlineData("number_later", "7")]
    [InlineData("own", "own")]
    [InlineData("part", "part")]
    [InlineData("parts", "one\ntwo")]
    [InlineData("stream", "[1,2]")]
    public async Task Each_kind_of_result_arrives(string name, string expected) =>
        Assert.Equal(expected, await Results.Tools[name].Answer("{}"));

    [Fact]
    public async Task An_inherited_tool_keeps_its_settings_and_its_target()
    {
        Tool wipe = new FrontDesk().Tools["wipe"];

        Assert.Equal("Wiped by Ada.", await wipe.Answer("{}"));
        Assert.True(wipe.RequiresApproval);
        Assert.True(wipe.IsLazy);
        Assert.Equal(2, wipe.MaxCalls);
        Assert.Equal(TimeSpan.FromSeconds(1.5), wipe.Timeout);
        Assert.Equal(new ToolHints { Destructive = true, Idempotent = false }, wipe.Hints);
    }

    [Fact]
    public async Task A_tool_gets_its_services_and_its_context()
    {
        using ServiceProvider services = new ServiceCollection()
            .AddSingleton(new Uri("https://example.com"))
            .BuildServiceProvider();
        var context = new ToolContext { UserId = "bo", Services = services };

        Assert.Equal("bo at example.com", await new FrontDesk().GreetTool.Answer("{}", context));
    }

    [Fact]
    public void A_structured_output_is_read()
    {
        OutputFormat<Deployment> format = FormatOf<Deployment>();

        Assert.True(format.TryRead("""{"Target":"Production"}""".Utf8(), out Deployment read, out _));
        Assert.Equal(new Deployment(Target.Production), read);
        Assert.False(format.TryRead("""{"target":"moon"}""".Utf8(), out _, out string error));
        Assert.Equal("Invalid answer:\n- target: expected one of \"staging\", \"production\", got \"moon\"", error);
    }

    [Fact]
    public async Task Keys_that_share_a_hash_code_are_spread()
    {
        static string Keys(long step) =>
            "{\"x\":{" + string.Join(",", Enumerable.Range(1, 2000).Select(n => $"\"{n * step}\":1")) + "}}";

        Assert.Equal("true", await Values.IsSeededTool.Answer(Keys(0x1_0000_0001)));
        Assert.Equal("false", await Values.IsSeededTool.Answer(Keys(1)));
    }

    [Fact]
    public async Task The_members_that_were_never_generated_work_too()
    {
        var method = new NeverGenerated();

        Assert.Equal([2, true, 3.0, true, false, true, null], method.Settings);
        Assert.Equal("42", await method.Tool.Answer("21"));
        Assert.Equal("21", method.Tool.NormalizeArguments("\"21\"".Utf8()).Text());
        Assert.Equal(5, NeverGenerated.ReadAnswer("5".Utf8()));
        Assert.True(NeverGenerated.StructsStartEmpty());
    }

    private static OutputFormat<T> FormatOf<T>()
        where T : IStructuredOutput<T> => T.OutputFormat;
}
