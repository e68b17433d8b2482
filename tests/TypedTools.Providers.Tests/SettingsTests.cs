namespace TypedTools.Providers.Tests;

public class SettingsTests
{
    [Theory]
    [InlineData("openai/gpt-5", ThinkingLevel.High, "reasoning", """{"effort":"high","summary":"auto"}""")]
    [InlineData("openai/gpt-5-mini", ThinkingLevel.Off, "reasoning", """{"effort":"minimal"}""")]
    [InlineData("openai/gpt-5.2", ThinkingLevel.Off, "reasoning", """{"effort":"none"}""")]
    [InlineData("openai/gpt-4o-mini", ThinkingLevel.High, "reasoning", "null")]
    [InlineData("openai/gpt-4o-mini", ThinkingLevel.High, "include", "null")]
    [InlineData("openai-chat/o4-mini", ThinkingLevel.Off, "reasoning_effort", "\"low\"")]
    [InlineData("anthropic/claude-sonnet-4-20250514", ThinkingLevel.Low, "thinking", """{"type":"enabled","budget_tokens":2048}""")]
    [InlineData("anthropic/claude-sonnet-4-5", ThinkingLevel.High, "max_tokens", "24576")]
    [InlineData("anthropic/claude-sonnet-4-5", ThinkingLevel.Off, "thinking", "null")]
    [InlineData("anthropic/claude-opus-4-6", ThinkingLevel.Medium, "thinking", """{"type":"adaptive"}""")]
    [InlineData("anthropic/claude-fable-5", ThinkingLevel.Medium, "output_config", """{"effort":"medium"}""")]
    [InlineData("anthropic/claude-3-haiku-20240307", ThinkingLevel.High, "thinking", "null")]
    [InlineData("google/gemini-2.5-flash", ThinkingLevel.Off, "generationConfig/thinkingConfig/thinkingBudget", "0")]
    [InlineData("google/gemini-2.5-pro", ThinkingLevel.Off, "generationConfig/thinkingConfig/thinkingBudget", "128")]
    [InlineData("google/gemini-3-flash-preview", ThinkingLevel.Medium, "generationConfig/thinkingConfig", """{"includeThoughts":true,"thinkingLevel":"MEDIUM"}""")]
    [InlineData("google/gemini-2.0-flash", ThinkingLevel.High, "generationConfig", "{}")]
    [InlineData("ollama/qwen3", ThinkingLevel.Off, "think", "false")]
    [InlineData("ollama/gpt-oss:20b", ThinkingLevel.High, "think", "\"high\"")]
    [InlineData("deepseek/v4", ThinkingLevel.Off, "thinking", """{"type":"disabled"}""")]
    [InlineData("openrouter/z-ai/glm", ThinkingLevel.Medium, "reasoning", """{"effort":"medium"}""")]
    [InlineData("openai/ft:gpt-4o-mini:acme::7", ThinkingLevel.High, "include", "null")]
    [InlineData("google/gemini-3.5-flash", ThinkingLevel.Off, "generationConfig/thinkingConfig/thinkingLevel", "\"MINIMAL\"")]
    [InlineData("google/gemini-3.7-flash", ThinkingLevel.Off, "generationConfig/thinkingConfig/thinkingLevel", "\"LOW\"")]
    [InlineData("anthropic/claude-opus-4-7", ThinkingLevel.Low, "thinking", """{"type":"adaptive","display":"summarized"}""")]
    [InlineData("anthropic/claude-opus-4-7", ThinkingLevel.Off, "thinking", "null")]
    [InlineData("anthropic/claude-opus-5", ThinkingLevel.Off, "thinking", """{"type":"disabled"}""")]
    [InlineData("anthropic/claude-opus-5-5", ThinkingLevel.Off, "output_config", """{"effort":"low"}""")]
    [InlineData("anthropic/claude-fable-5", ThinkingLevel.Off, "output_config", """{"effort":"low"}""")]
    public async Task One_thinking_level_becomes_each_models_nearest_setting(string model, ThinkingLevel level, string path, string expected) =>
        AssertJson(expected, (await SendAsync(model, new() { Thinking = level })).At(path));

    [Theory]
    [InlineData("openai/gpt-5-codex", "low low medium high")]
    [InlineData("openai/gpt-5.1-codex-max", "low low medium high")]
    [InlineData("openai/codex-mini-latest", "low low medium high")]
    [InlineData("openai/gpt-5-pro", "high high high high")]
    [InlineData("openai/gpt-5.2-pro", "medium medium medium high")]
    [InlineData("openai/gpt-5.2-chat-latest", "- - - -")]
    [InlineData("openai/gpt-6-astra", "low low medium high")]
    [InlineData("openai/ft:o4-mini:acme::7", "low low medium high")]
    [InlineData("openai-chat/o1-mini", "- - - -")]
    [InlineData("openrouter/openai/gpt-5", "minimal low medium high")]
    [InlineData("xai/grok-3-mini", "low low high high")]
    [InlineData("xai/grok-4", "- - - -")]
    [InlineData("xai/grok-4.20-0309-reasoning", "- - - -")]
    [InlineData("xai/grok-code-fast-1", "- - - -")]
    [InlineData("xai/grok-4.3", "none low medium high")]
    [InlineData("xai/grok-4.5", "low low medium high")]
    [InlineData("groq/llama-3.3-70b-versatile", "- - - -")]
    [InlineData("groq/qwen/qwen3-32b", "none - - -")]
    [InlineData("groq/openai/gpt-oss-120b", "low low medium high")]
    [InlineData("mistral/mistral-small-latest", "none high high high")]
    [InlineData("mistral/mistral-medium-2508", "- - - -")]
    [InlineData("mistral/mistral-large-latest", "- - - -")]
    [InlineData("other/some-model", "none low medium high")]
    public async Task A_model_gets_only_the_efforts_that_it_takes(string model, string expected)
    {
        JsonNode[] bodies = await Task.WhenAll(Enum.GetValues<ThinkingLevel>().Select(level => SendAsync(model, new() { Thinking = level })));
        Assert.Equal(expected, string.Join(' ', bodies.Select(body => body.Under("effort", "reasoning_effort").SingleOrDefault("-"))));
    }

    [Fact]
    public async Task A_Claude_that_thinks_unasked_has_room_to_answer_as_well() =>
        Assert.Equal(24576, (int)(await SendAsync("anthropic/claude-sonnet-5", new()))["max_tokens"]);

    [Fact]
    public async Task A_Claude_that_cannot_be_forced_is_told_which_tool_to_call()
    {
        JsonNode body = await SendAsync("anthropic/claude-opus-5-5", new() { ToolChoice = ToolChoice.Named("weather") }, Weather);
        Assert.Null(body["tool_choice"]);
        Assert.Equal("You must call the tool weather now.", (string)body.At("system/0/text"));
    }

    [Theory]
    [InlineData("anthropic/claude-sonnet-5-5", true)]
    [InlineData("anthropic/claude-sonnet-5", false)]
    public async Task A_Claude_that_ties_its_thinking_to_the_history_is_asked_to_drop_what_no_longer_fits(string model, bool ties)
    {
        Message own = (await new FakeProvider().Answer(Replies.Calls(WireFormat.Anthropic)).AskAsync(Claude)).Message;
        Sent sent = await FakeProvider.SendAsync(model, Ask(Message.System("A summary."), Message.User("Go"), own, Results(own)));
        AssertJson(ties ? """{"type":"adaptive","block_binding":{"prefix_mismatch_behavior":"drop_block"}}""" : "null", sent.Body["thinking"]);
        Assert.Equal(ties, sent.Headers.ContainsKey("anthropic-beta"));
        Assert.Null((await SendAsync(model, new()))["thinking"]);
    }

    [Fact]
    public async Task A_temperature_above_Anthropics_range_becomes_its_highest() => Assert.Equal(1, (double)(await SendAsync(Claude, new() { Temperature = 1.4 }))["temperature"]);

    [Theory]
    [InlineData("openai-chat/gpt-4o", "temperature", "max_completion_tokens")]
    [InlineData("groq/llama", "temperature", "max_tokens")]
    [InlineData("openai/gpt-4o", "temperature", "max_output_tokens")]
    [InlineData(Claude, "temperature", "max_tokens")]
    [InlineData(Gemini, "generationConfig/temperature", "generationConfig/maxOutputTokens")]
    [InlineData(Ollama, "options/temperature", "options/num_predict")]
    public async Task The_temperature_and_the_cap_go_under_each_wires_names(string model, string temperature, string cap)
    {
        JsonNode body = await SendAsync(model, new() { Temperature = 0.25, MaxOutputTokens = 77 });
        Assert.Equal((0.25, 77), ((double)body.At(temperature), (int)body.At(cap)));
    }

    [Theory]
    [InlineData(Chat)]
    [InlineData(Responses)]
    [InlineData(Claude)]
    public async Task The_temperature_is_left_out_where_thinking_forbids_it(string model) =>
        Assert.Null((await SendAsync(model, new() { Temperature = 0.25, Thinking = ThinkingLevel.Low }))["temperature"]);

    [Theory]
    [InlineData(Chat, "tool_choice", """{"type":"function","function":{"name":"weather"}}""", "\"required\"", "\"none\"")]
    [InlineData(Responses, "tool_choice", """{"type":"function","name":"weather"}""", "\"required\"", "\"none\"")]
    [InlineData(Claude, "tool_choice", """{"type":"tool","name":"weather"}""", """{"type":"any"}""", """{"type":"none"}""")]
    [InlineData(Gemini, "toolConfig/functionCallingConfig", """{"mode":"ANY","allowedFunctionNames":["weather"]}""", """{"mode":"ANY"}""", """{"mode":"NONE"}""")]
    public async Task Tool_choice_has_each_wires_form(string model, string path, string named, string required, string none)
    {
        foreach ((ToolChoice choice, string expected) in new[] { (ToolChoice.Named("weather"), named), (ToolChoice.Required, required), (ToolChoice.None, none), (ToolChoice.Auto, "null") })
        {
            AssertJson(expected, (await SendAsync(model, new() { ToolChoice = choice }, Weather)).At(path));
            Assert.Null((await SendAsync(model, new() { ToolChoice = choice })).At(path));
        }
    }

    [Fact]
    public async Task Ollama_is_offered_only_the_tools_that_the_choice_allows()
    {
        JsonNode named = await SendAsync(Ollama, new() { ToolChoice = ToolChoice.Named("weather") }, ToolOf("{}"), Weather);
        Assert.Equal(["weather"], named["tools"].Under("name"));
        Assert.Contains("must call", (string)named.At("messages/0/content"));
        Assert.Null((await SendAsync(Ollama, new() { ToolChoice = ToolChoice.None }, Weather))["tools"]);
    }

    [Theory]
    [InlineData(Chat, "parallel_tool_calls", "false")]
    [InlineData(Responses, "parallel_tool_calls", "false")]
    [InlineData(Claude, "tool_choice", """{"type":"auto","disable_parallel_tool_use":true}""")]
    public async Task Parallel_calls_can_be_turned_off(string model, string name, string expected) =>
        AssertJson(expected, (await SendAsync(model, new() { ParallelToolCalls = false }, Weather))[name]);

    [Theory]
    [InlineData(Claude, "null")]
    [InlineData("deepseek/v4", """{"type":"disabled"}""")]
    public async Task A_forced_call_turns_thinking_off_where_the_two_clash(string model, string thinking) =>
        AssertJson(thinking, (await SendAsync(model, new() { Thinking = ThinkingLevel.High, ToolChoice = ToolChoice.Required }, Weather))["thinking"]);

    [Fact]
    public async Task Claude_goes_on_thinking_only_in_a_tool_loop_that_began_with_thinking()
    {
        Message own = (await new FakeProvider().Answer(Replies.Calls(WireFormat.Anthropic)).AskAsync(Claude)).Message;
        Message plain = Message.Assistant(Call("a"));
        static async Task<bool> ThinksAsync(params Message[] history) =>
            (await FakeProvider.SendAsync(Claude, Ask([Message.User("Go"), .. history]) with { Settings = new() { Thinking = ThinkingLevel.Low } })).Body["thinking"] is not null;

        Assert.True(await ThinksAsync(own, Results(own), plain, Results(plain)));
        Assert.False(await ThinksAsync(plain, Results(plain)));
        Assert.True(await ThinksAsync(plain, Results(plain), Message.Assistant("Done."), Message.User("Next")));
    }

    [Theory]
    [InlineData(Claude, "system/0", "tools/1", "messages/1/content/0")]
    [InlineData("openrouter/anthropic/claude", "messages/0/content/0", "tools/1", "messages/2/content/0")]
    public async Task Cache_markers_go_on_the_instructions_the_last_tool_and_the_nth_message(string model, params string[] marked)
    {
        ModelRequest request = Ask(Message.User("One"), Message.Assistant("Two"), Message.User("Three")) with { Instructions = "Be brief.", Tools = [Weather, ToolOf("{}")] };
        Sent sent = await FakeProvider.SendAsync(model, request with { Settings = new() { Cache = new() { Instructions = true, Tools = true, Messages = 2 } } });
        Assert.All(marked, path => AssertJson("""{"type":"ephemeral"}""", sent.Body.At(path)["cache_control"]));
        Assert.Equal(3, sent.Text.AsSpan().Count("cache_control"));
        Assert.DoesNotContain("cache_control", (await FakeProvider.SendAsync(model, request)).Text);
    }

    [Theory]
    [InlineData(Responses, "\"web_search\"", "code_interpreter")]
    [InlineData("xai/grok-4", "\"web_search\"", "code_interpreter")]
    [InlineData(Claude, "web_search_20250305", "code_execution_20250825")]
    [InlineData(Gemini, "googleSearch", "codeExecution")]
    [InlineData(Chat, "web_search_options", null)]
    [InlineData("groq/llama", null, null)]
    [InlineData(Ollama, null, null)]
    public async Task Search_and_code_execution_are_asked_for_or_refused(string model, string? search, string? code)
    {
        foreach ((ModelSettings settings, string expected) in new (ModelSettings, string)[] { (new() { WebSearch = true }, search), (new() { CodeExecution = true }, code) })
        {
            Assert.Contains(expected ?? "cannot take the setting", expected is null ? (await new FakeProvider().FailAsync(model, Ask(settings))).Message : (await SendAsync(model, settings)).ToJsonString());
        }
    }

    [Fact]
    public async Task An_extra_body_is_merged_deeply_removes_with_null_and_adds_tools()
    {
        const string Extra = """{"generationConfig":{"topK":3,"temperature":1,"maxOutputTokens":null},"tools":[{"urlContext":{}}],"store":true}""";
        JsonNode body = await SendAsync(Gemini, new() { Temperature = 0, MaxOutputTokens = 9, WebSearch = true, ExtraBody = Extra });
        AssertJson("""{"generationConfig":{"topK":3,"temperature":1},"tools":[{"googleSearch":{}},{"urlContext":{}}],"store":true,"contents":[{"role":"user","parts":[{"text":"Hello"}]}]}""", body);
    }

    [Fact]
    public async Task A_setting_that_cannot_be_sent_is_named()
    {
        foreach ((ModelSettings settings, string named) in new (ModelSettings, string)[]
        {
            (new() { ExtraBody = "[1]" }, "ExtraBody"),
            (new() { ExtraHeaders = new Dictionary<string, string> { ["X-A"] = "a\r\nX-B: b" } }, "X-A"),
            (new() { Temperature = double.NaN }, "temperature"),
            (new() { Thinking = (ThinkingLevel)9 }, "Thinking"),
            (new() { MaxOutputTokens = 0 }, "MaxOutputTokens"),
            (new() { MaxOutputTokens = 1000, Thinking = ThinkingLevel.Low }, "MaxOutputTokens"),
            (new() { ToolChoice = ToolChoice.Named("wether") }, "'wether'"),
        })
        {
            Assert.Contains(named, (await new FakeProvider().FailAsync(Claude, Ask(settings, Weather))).Message);
        }
    }

    private static async Task<JsonNode> SendAsync(string model, ModelSettings settings, params Tool[] tools) => (await FakeProvider.SendAsync(model, Ask(settings, tools))).Body;
}
