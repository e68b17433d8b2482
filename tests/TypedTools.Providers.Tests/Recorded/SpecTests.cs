namespace TypedTools.Providers.Tests;

public class SpecTests
{
    [Theory]
    [MemberData(nameof(Wires), MemberType = typeof(Samples))]
    public async Task The_validator_passes_our_request_and_catches_an_unknown_key_at_any_depth(string model)
    {
        Sent sent = await FakeProvider.SendAsync(model, Ask());
        Assert.True(Specs.Accepts(sent.Wire, sent.Body));

        JsonNode top = sent.Body.DeepClone();
        top["temprature"] = 1;
        JsonNode nested = sent.Body.DeepClone();
        (nested["messages"] ?? nested["input"] ?? nested["contents"])[0]["contnet"] = "x";
        Assert.False(Specs.Accepts(sent.Wire, top));
        Assert.False(Specs.Accepts(sent.Wire, nested));
    }

    [Theory]
    [MemberData(nameof(Wires), MemberType = typeof(Samples))]
    public async Task Every_mix_of_settings_validates(string model)
    {
        Needs.Data("specs");
        var random = new Random(7);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        bool hosts = model is not (Chat or Ollama);
        for (int i = 0; i < 60; i++)
        {
            var provider = new FakeProvider();
            Message asking = Message.Assistant("Looking.", Call("a"), Call("b"));
            ModelRequest request = Ask(Message.User("Hello", Png), asking, Results(asking)) with
            {
                Instructions = Pick(null, "Be brief."),
                Tools = Pick<Tool[]>([], [Weather], [Weather.WithStrict(), ToolOf("{}", "files.read")]),
                Output = Pick(null, OutputFormat.FromSchema("a city", Weather.Schema, "Where."), OutputFormat.FromSchema("list", """{"type":"array","items":{"type":"string"}}"""u8.ToArray())),
                Settings = new()
                {
                    Temperature = Pick<double?>(null, 0, 0.7),
                    MaxOutputTokens = Pick<int?>(null, 2000),
                    Thinking = Pick<ThinkingLevel?>(null, ThinkingLevel.Off, ThinkingLevel.Low, ThinkingLevel.Medium, ThinkingLevel.High),
                    ToolChoice = Pick(null, ToolChoice.Auto, ToolChoice.None, ToolChoice.Required, ToolChoice.Named("weather")),
                    ParallelToolCalls = Pick<bool?>(null, true, false),
                    Cache = Pick(null, new PromptCache { Instructions = true, Tools = true, Messages = 9 }),
                    WebSearch = Pick(false, model != Ollama),
                    CodeExecution = Pick(false, hosts),
                },
            };
            await provider.AskAsync(model, request, streamed: Pick(true, false));
            Specs.Check(provider.Requests[0]);
        }
    }
}
