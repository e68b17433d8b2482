using static TypedTools.Steps;

namespace TypedTools.Providers.Tests;

public partial class RecordedRunTests
{
    private readonly List<string> _ran = [];

    [Theory]
    [InlineData("openai-chat")]
    [InlineData("openai-responses")]
    [InlineData("anthropic")]
    [InlineData("gemini")]
    public Task Each_recorded_multi_tool_conversation_runs_to_its_final_answer(string folder) =>
        Recording.CheckAllAsync(Recording.In(folder, "*multi-tool*").GroupBy(recording => recording.File), async file =>
        {
            _ran.Clear();
            (Conversation result, FakeProvider provider) = await RunAsync([.. file], new() { Instructions = "Use both tools.", Tools = Tools });
            Assert.Equal(((string)file.Last().Expect["text"], StopReason.Completed), (result.Text, result.StopReason));
            Assert.Equal(["2+3", "2*3"], _ran);
            Assert.Equal(["5", "6"], file.First().Converter.FromJson(provider.Requests[1].Text)[^1].ToolResults.Select(sent => sent.Text));
        });

    [Fact]
    public async Task Parallel_calls_a_second_round_and_nested_arguments_reach_generated_tools()
    {
        await RunAsync(Recording.In("openai-chat", "openai-complex-agent-run*"), new() { Tools = Tools, MaxRounds = 3 });
        Assert.Equal(["country", "product", "weather in Mexico City", "Mexico City|Sunny|Pydantic AI"], _ran);
    }

    [Fact]
    public async Task A_recorded_pair_of_file_calls_runs_to_its_final_answer()
    {
        List<Recording> file = Recording.In("openai-chat", "openai-dbos-agent*");
        Assert.Equal((string)file[^1].Expect["text"], (await RunAsync(file, new() { Tools = Tools })).Result.Text);
        Assert.Equal(["delete .env", "create test.txt"], _ran);
    }

    [Fact]
    public async Task A_recorded_run_with_a_tool_ends_in_a_typed_answer()
    {
        var provider = new FakeProvider();
        Recording.In("openai-chat", "openai-prompted-output").ForEach(recording => recording.Replay(provider));
        Place place = await Scope(new() { Tools = [GetCountryTool.WithName("get_user_country").WithStrict()] }, Model(Chat)).RunAsync<Place>("Where?", new() { Providers = provider.Registry });
        Assert.Equal(new Place("Mexico City", "Mexico"), place);
        Assert.Equal(["country"], _ran);
        provider.Requests.ForEach(Specs.Check);
    }

    private static async Task<(Conversation Result, FakeProvider Provider)> RunAsync(List<Recording> file, ScopeOptions scope)
    {
        var provider = new FakeProvider();
        file.ForEach(recording => recording.Replay(provider));
        Step step = Scope(scope, Model(file[0].Model));
        var options = new RunOptions { Providers = provider.Registry };
        Conversation result = file[0].IsStreamed
            ? ((RunCompleted)await step.StreamAsync("Go.", options).LastAsync()).Conversation
            : await step.RunAsync("Go.", options);
        Assert.Equal(file.Count, provider.Requests.Count);
        provider.Requests.Where(_ => file[0].Prefix is "openai-chat" or "openai-responses" or "anthropic" or "google").ToList().ForEach(Specs.Check);
        return (result, provider);
    }

    /// <summary>Adds two numbers.</summary>
    [Tool(Strict = true)]
    private int Add(int a, int b) => Note($"{a}+{b}", a + b);

    /// <summary>Multiplies two numbers.</summary>
    [Tool]
    private int Multiply(int a, int b) => Note($"{a}*{b}", a * b);

    /// <summary>Gets the user's country.</summary>
    [Tool]
    private string GetCountry() => Note("country", "Mexico");

    /// <summary>Gets the product's name.</summary>
    [Tool]
    private string GetProductName() => Note("product", "Pydantic AI");

    /// <summary>Gets the weather.</summary>
    [Tool]
    private string GetWeather(string city) => Note($"weather in {city}", "sunny");

    /// <summary>Hands in the answers.</summary>
    [Tool(Strict = true)]
    private bool FinalResult(List<Finding> answers) => Note(string.Join('|', answers.Select(found => found.Answer)), true);

    /// <summary>Creates a file.</summary>
    [Tool]
    private string CreateFile(string path) => Note($"create {path}", "Success");

    /// <summary>Deletes a file.</summary>
    [Tool]
    private bool DeleteFile(string path) => Note($"delete {path}", true);

    private T Note<T>(string what, T result)
    {
        _ran.Add(what);
        return result;
    }

    private sealed record Finding(string Label, string Answer);

    [StructuredOutput]
    public sealed partial record Place(string City, string Country);
}
