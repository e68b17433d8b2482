using System.ComponentModel.DataAnnotations;
using System.Text;
using System.Text.Json;
using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Pipeline;

public partial class TypedOutputTests
{
    private const string Good = """{"number":"A-1","total":12.5}""";

    private readonly ScriptedModel _model = new() { ChunkSize = 1 };

    [Fact]
    public async Task Errors_go_back_to_the_model_and_tools_still_work()
    {
        _model.Call("a").Reply("""{"number":"A-1","total":-1}""").Reply($"```json\n{Good}\n```");

        Invoice invoice = await Scope(new() { Tools = [new Probe().Tool("a")] }, Model(_model)).RunAsync<Invoice>("go");

        Assert.Equal(new Invoice("A-1", 12.5m), invoice);
        Assert.Contains("total", _model.Requests[2].Prompt);
        Assert.All(_model.Requests, request => Assert.NotNull(request.Output));
    }

    [Fact]
    public async Task Corrections_are_bounded_and_the_conversation_is_kept()
    {
        _model.Otherwise("not json");

        OutputException failure = await Assert.ThrowsAsync<OutputException>(() => Model(_model).RunAsync<Invoice>("go", new() { OutputRetries = 1 }));

        Assert.Equal((StopReason.InvalidOutput, 2), (failure.Conversation.StopReason, _model.Requests.Count));
    }

    [Fact]
    public async Task Only_steps_that_may_give_the_final_answer_are_constrained()
    {
        _model.Reply("a draft").Reply(Good).Reply("a note");

        await Compose(Model(_model), Model(_model), Scope(new() { Silent = true }, Model(_model))).RunAsync<Invoice>("go");

        Assert.Equal([false, true, false], _model.Requests.Select(request => request.Output is not null));
    }

    [Fact]
    public async Task A_pause_shows_the_arguments_as_they_will_bind_and_resumes_to_a_typed_answer()
    {
        _model.Call("pay", """{"Amount":"500"}""").Reply(Good);
        Step step = Scope(new() { Tools = [Till.PayTool.WithApproval(given => given.TryGetProperty("amount", out JsonElement amount) && amount.GetInt32() > 100)] }, Model(_model));

        Conversation paused = (await Assert.ThrowsAsync<OutputException>(() => step.RunAsync<Invoice>("go"))).Conversation.Reloaded();

        Assert.Equal("""{"amount":500,"currency":"EUR"}""", Encoding.UTF8.GetString(paused.Pending[0].Arguments.Span));
        Assert.Equal("A-1", (await step.ResumeAsync<Invoice>(paused, paused.ApproveAll())).Number);
    }

    [Fact]
    public async Task A_typed_sub_agent_validates_its_input()
    {
        Tool agent = Model(new ScriptedModel().Otherwise(request => request.Prompt)).AsTool<Invoice>("check", "Checks.", invoice => $"Check {invoice.Number}.");
        _model.Calls(("check", "{}"), ("check", Good)).Reply("done");

        ToolResultPart[] results = (await Scope(new() { Tools = [agent] }, Model(_model)).RunAsync("go")).Results();

        Assert.Equal((true, "Check A-1."), (results[0].IsError, results[1].Text));
    }

    [Fact]
    public async Task Snapshots_grow_and_never_show_half_a_name_or_number()
    {
        List<RunEvent> events = await Model(_model.Reply(Good)).StreamAsync<Invoice>("go").ToListAsync();

        Assert.Equal(
            ["{}", """{"number":""}""", """{"number":"A"}""", """{"number":"A-"}""", """{"number":"A-1"}""", Good],
            events.OfType<OutputSnapshot>().Select(snapshot => snapshot.Json).Distinct());
    }

    [Fact]
    public void Each_snapshot_of_any_text_is_valid_json()
    {
        const string Sample = """{"a": [1, -2.5e3, true, null, {}, [], "x\"\\\n\u00e9\ud83d\ude00😀"], "b\u0041": {"c": "d"}}""";
        var random = new Random(1);
        for (int round = 0; round < 2000; round++)
        {
            char[] text = [.. Sample];
            text[random.Next(text.Length)] = round == 0 ? '\0' : Sample[random.Next(Sample.Length)];
            var partial = new PartialJson();
            OutputSnapshot[] snapshots = [.. (round == 0 ? Sample : new string(text)).Select(letter => partial.Add(letter.ToString())).OfType<OutputSnapshot>()];

            Assert.All(snapshots, snapshot => Assert.True(JsonSyntax.IsValue(Encoding.UTF8.GetBytes(snapshot.Json)), snapshot.Json));
            Assert.True(round > 0 || snapshots[^1].Json == Sample);
        }
    }

    [StructuredOutput]
    internal sealed partial record Invoice(string Number, [Range(0, 1000)] decimal Total);

    internal static partial class Till
    {
        /// <summary>Pays.</summary>
        [Tool]
        public static string Pay(int amount, string currency = "EUR") => $"{amount} {currency}";
    }
}
