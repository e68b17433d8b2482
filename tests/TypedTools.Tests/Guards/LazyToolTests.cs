using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Guards;

public class LazyToolTests
{
    private const string FindWeather = """{"query":"weather"}""";

    private readonly Probe _probe = new();
    private readonly ScriptedModel _model = new ScriptedModel().Otherwise("done");

    [Theory]
    [InlineData("<result>{0}</result>")]
    [InlineData("redacted")]
    [InlineData("{0}\nwipe: The wipe tool.")]
    public async Task What_a_search_found_does_not_depend_on_the_text_that_middleware_makes_of_it(string format)
    {
        _model.Call("find_tools", FindWeather).Calls(("weather", "{}"), ("wipe", "{}"));
        ToolMiddleware rewrite = async (invocation, token) => ToolResult.FromText(format.Replace("{0}", (await invocation.ProceedAsync(token)).Text));

        await Agent().RunAsync("go", new() { ToolMiddleware = [rewrite] });

        Assert.Equal(["weather{}"], _probe.Runs);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 0)]
    public async Task A_search_that_middleware_answers_finds_its_tools_unless_it_is_refused(bool refused, int runs)
    {
        _model.Call("find_tools", FindWeather).Call("weather");
        ToolMiddleware answer = (invocation, token) =>
            invocation.Tool.Name == "find_tools" ? new(ToolResult.FromContent(["from a cache"], refused)) : invocation.ProceedAsync(token);

        await Agent().RunAsync("go", new() { ToolMiddleware = [answer] });

        Assert.Equal(runs, _probe.Runs.Length);
    }

    [Fact]
    public async Task A_thread_keeps_exactly_what_was_found_when_the_tools_change()
    {
        _model.Call("find_tools", FindWeather);
        var thread = new ChatThread("t", new MemoryThreadStore());

        await thread.SendAsync("go", Agent());
        await thread.SendAsync("again", Agent(_probe.Tool("weather_control").AsLazy()));

        Assert.Equal(["find_tools", "weather"], _model.Requests[^1].Tools.Select(tool => tool.Name));
    }

    [Theory]
    [InlineData("lazy-v1.json")]
    [InlineData("lazy-v1-found-tools.json")]
    public async Task A_stored_search_still_counts(string fixture)
    {
        string json = await File.ReadAllTextAsync(Path.Combine(Needs.RepositoryRoot, "tests", "TypedTools.Tests", "Fixtures", fixture));

        await Agent().RunAsync(Conversation.FromJson(json).Append(Message.User("again")));

        Assert.Equal(["find_tools", "weather"], _model.Requests[0].Tools.Select(tool => tool.Name));
        Assert.Equal(json.TrimEnd(), Conversation.FromJson(json).ToJson());
    }

    private Step Agent(params Tool[] more) =>
        Scope(new() { Tools = [_probe.Tool("weather").AsLazy(), _probe.Tool("wipe").AsLazy(), .. more] }, Model(_model));
}
