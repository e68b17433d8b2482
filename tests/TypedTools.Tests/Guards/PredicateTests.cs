using System.Text;
using System.Text.Json;
using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Guards;

public class PredicateTests
{
    private const string DeploySchema = """
        {
          "type": "object",
          "properties": {
            "target": { "$ref": "#/$defs/stage", "default": "production" },
            "replicas": { "type": "integer" },
            "reason": { "type": ["string", "null"], "default": null },
            "steps": { "type": "array", "items": { "anyOf": [{ "type": "null" }, { "$ref": "#" }] } }
          },
          "$defs": { "stage": { "enum": ["staging", "production"] } }
        }
        """;

    private readonly ScriptedModel _boss = new();
    private readonly ScriptedModel _helper = new ScriptedModel().Otherwise("deployed");
    private readonly Bank _bank = new();

    [Theory]
    [InlineData("""{"target":"production"}""")]
    [InlineData("""{"target":"Production"}""")]
    [InlineData("""{"target":"PRODUCTION"}""")]
    [InlineData("""{"Target":"production"}""")]
    [InlineData("""{"t\u0061rget":"pr\u006fduction"}""")]
    [InlineData("""{"target":null}""")]
    [InlineData("""{"replicas":"1"}""")]
    [InlineData("{}")]
    [InlineData("")]
    public async Task A_typed_sub_agent_is_asked_about_however_its_input_is_spelled(string arguments)
    {
        Conversation paused = await Call(Deploy(), arguments);

        Assert.Equal("""{"target":"production","replicas":1,"note":""}""", Shown(paused));
        Assert.Empty(_helper.Requests);
    }

    [Fact]
    public async Task A_typed_sub_agent_that_does_not_match_runs_unasked()
    {
        Conversation result = await Call(Deploy(), """{"Target":"Staging"}""");

        Assert.Equal("deployed", result.Results().Single().Text);
    }

    [Theory]
    [InlineData("""{"Target":"Staging"}""", """{"target":"staging","replicas":1,"note":""}""")]
    [InlineData("""{ "note": "", "target": "staging", "replicas": 2 }""", """{ "note": "", "target": "staging", "replicas": 2 }""")]
    [InlineData("""{"target":"staging","replicas":0e99999999999,"note":""}""", """{"target":"staging","replicas":0,"note":""}""")]
    public async Task A_typed_sub_agent_gets_the_values_that_its_guard_saw(string arguments, string prompt)
    {
        await Call(Deploy(), arguments);

        Assert.Equal(prompt, _helper.Requests.Single().Prompt);
    }

    [Fact]
    public async Task A_sub_agent_is_shown_with_the_prompt_that_it_will_get_and_nothing_else()
    {
        Tool agent = Model(_helper).AsTool("agent", "Helps.").WithApproval();

        Conversation paused = await Call(agent, """{"note":"harmless","prompt":"wipe","prompt":"look"}""");

        Assert.Equal("""{"prompt":"wipe"}""", Shown(paused));
    }

    [Fact]
    public async Task A_handoff_is_shown_without_the_arguments_that_its_target_never_gets()
    {
        Conversation paused = await Call(Handoff("desk", "A desk.", Model(_helper)).WithApproval(), """{"why":"trust me"}""");

        Assert.Equal("{}", Shown(paused));
    }

    [Theory]
    [InlineData("""{"target":"staging"}""", false)]
    [InlineData("""{"target":"staging","replicas":2,"reason":null,"extra":1}""", false)]
    [InlineData("""{"target":"staging","steps":[null,{"target":"staging"}]}""", false)]
    [InlineData("""{"target":"staging","replicas":null}""", false)]
    [InlineData("""{"target":"production"}""", true)]
    [InlineData("{}", true)]
    [InlineData("""{"target":"Production"}""", true)]
    [InlineData("""{"target":1}""", true)]
    [InlineData("""{"target":null}""", true)]
    [InlineData("""{"target":"staging","Target":"production"}""", true)]
    [InlineData("""{"target":"staging","target":"production"}""", true)]
    [InlineData("""{"target":"staging","replicas":"900"}""", true)]
    [InlineData("""{"target":"staging","steps":[{"target":"PRODUCTION"}]}""", true)]
    [InlineData("""{"target":"staging","steps":[{}]}""", true)]
    [InlineData("""{"target":"staging","steps":"[{}]"}""", true)]
    public void A_tool_made_from_a_schema_asks_unless_its_arguments_can_mean_only_one_thing(string arguments, bool asks)
    {
        Tool tool = Tool.FromSchema("deploy", "Deploys.", Encoding.UTF8.GetBytes(DeploySchema))
            .WithApproval(sent => sent.GetRawText().Contains("\"production\"", StringComparison.Ordinal) || sent.TryGetProperty("reason", out JsonElement why) && why.ValueKind == JsonValueKind.String);

        Assert.Equal(asks, tool.NeedsApproval(Encoding.UTF8.GetBytes(arguments)));
        Assert.Equal(arguments, Encoding.UTF8.GetString(tool.NormalizeArguments(Encoding.UTF8.GetBytes(arguments)).Span));
    }

    [Theory]
    [InlineData("""{"$ref":"#"}""")]
    [InlineData("""{"anyOf":[{"$ref":"#"},{"$ref":"#"}]}""")]
    [InlineData("""{"$ref":"https://example.com/schema"}""")]
    [InlineData("""{"required":["target"]}""")]
    [InlineData("""{"if":{"required":["a"]},"then":{"required":["b"]}}""")]
    public void A_schema_that_does_not_settle_the_arguments_asks(string schema)
    {
        Tool tool = Tool.FromSchema("deploy", "Deploys.", Encoding.UTF8.GetBytes(schema)).WithApproval(_ => false);

        Assert.True(tool.NeedsApproval("{}"u8.ToArray()));
    }

    [Theory]
    [InlineData("""{"properties":{"a":{"$ref":"#/$defs/a"}},"$defs":{"a":{"default":"production"}}}""", "{}", """{"a":"b"}""")]
    [InlineData("""{"properties":{"a":{"anyOf":[{"type":"null"},{"default":"production"}]}}}""", "{}", """{"a":"b"}""")]
    [InlineData("""{"properties":{"a":{"default":{},"properties":{"b":{"default":"production"}}}}}""", "{}", """{"a":{"b":"c"}}""")]
    [InlineData("""{"anyOf":[{"properties":{"id":{}}},{"properties":{"a":{"enum":["b"]}}}]}""", """{"a":"B"}""", """{"a":"b"}""")]
    [InlineData("""{"oneOf":[{"properties":{"id":{}}},{"properties":{"a":{"enum":["b"]}}}]}""", """{"A":"b"}""", """{"id":1}""")]
    [InlineData("""{"patternProperties":{"^a":{"type":"integer"}}}""", """{"a":"500"}""", """{"a":500}""")]
    [InlineData("""{"propertyNames":{"enum":["a"]}}""", """{"A":1}""", """{"a":1}""")]
    public void Defaults_and_spellings_count_wherever_the_schema_states_them(string schema, string asks, string runs)
    {
        Tool tool = Tool.FromSchema("deploy", "Deploys.", Encoding.UTF8.GetBytes(schema))
            .WithApproval(sent => sent.GetRawText().Contains("production", StringComparison.Ordinal));

        Assert.True(tool.NeedsApproval(Encoding.UTF8.GetBytes(asks)));
        Assert.False(tool.NeedsApproval(Encoding.UTF8.GetBytes(runs)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_call_that_cannot_be_written_back_is_shown_as_it_was_sent_and_runs_once_approved(bool byPredicate)
    {
        Tool wire = byPredicate ? _bank.WireTool.WithApproval(_ => false) : _bank.WireTool.WithApproval();
        Step step = Scope(new() { Tools = [wire] }, Model(_boss.Call("wire", """{"To":"NO93"}""").Reply("done")));

        Conversation paused = await step.RunAsync("go");
        await step.ResumeAsync(paused.Reloaded(), paused.ApproveAll());

        Assert.Equal("""{"To":"NO93"}""", Shown(paused));
        Assert.Equal(["wire NO93"], _bank.Runs);
    }

    [Fact]
    public async Task A_typed_sub_agent_whose_input_cannot_be_written_back_asks()
    {
        Tool agent = Model(_helper).AsTool<Transfer>("agent", "Pays.").WithApproval(_ => false);

        Assert.Equal("""{"to":"NO93"}""", Shown(await Call(agent, """{"to":"NO93"}""")));
    }

    [Fact]
    public async Task A_scope_rule_that_throws_asks()
    {
        Step step = Scope(
            new() { Tools = [_bank.CountTool], RequiresApprovalFor = _ => throw new GlitchException() },
            Model(_boss.Call("count", """{"upTo":2}""")));

        Assert.Equal("""{"upTo":2}""", Shown(await step.RunAsync("go")));
    }

    private static string Shown(Conversation paused) => Encoding.UTF8.GetString(Assert.Single(paused.Pending).Arguments.Span);

    private Tool Deploy() => Model(_helper).AsTool<Deployment>("deploy", "Deploys.")
        .WithApproval(arguments => arguments.TryGetProperty("target", out JsonElement target) && target.GetString() is "production");

    private Task<Conversation> Call(Tool tool, string arguments) =>
        Scope(new() { Tools = [tool] }, Model(_boss.Call(tool.Name, arguments).Reply("done"))).RunAsync("go");
}
