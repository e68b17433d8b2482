using System.Net;

namespace TypedTools.Providers.Tests;

public class RecordedReplyTests
{
    private static readonly string[] Splices = ["null", "[]", "{}", "-1", "1e999", "99999999999999999999", "\"\"", "\"\\ud800\"", "true", "[[null]]", "{\"\\ud800\":1}", "\"\u00ff\""];

    public static MatrixTheoryData<string, int> FoldersAndSteps => new([.. Recording.Folders.Select(row => row.Data), "files"], [int.MaxValue, 1]);

    [Theory]
    [MemberData(nameof(FoldersAndSteps))]
    public Task Every_recorded_exchange_gives_what_it_should_however_its_bytes_arrive(string folder, int step) => Recording.CheckAllAsync(Recording.In(folder), async recording =>
    {
        FakeProvider provider = recording.Replay(step: step);
        JsonNode expect = recording.Expect;
        if (!recording.Succeeded)
        {
            ProviderException failure = await provider.FailAsync(recording.Model, streamed: recording.IsStreamed);
            Assert.Equal((string)expect["error"], failure.ProviderMessage);
            Assert.Equal((HttpStatusCode)recording.Status, failure.StatusCode);
            Assert.Equal((string)expect["text"] ?? "", provider.Streamed(DeltaKind.Text));
            return;
        }

        ModelReply reply = await provider.AskAsync(recording.Model, streamed: recording.IsStreamed);
        Assert.Equal((string)expect["text"] + (string)expect["refusal"], reply.Message.Text);
        Assert.Equal((string)expect["reasoning"], reply.Message.Reasoning());
        Assert.Equal((string)expect["finish"], reply.ProviderFinishReason);
        Assert.Equal(expect["refusal"] is not null || reply.ProviderFinishReason == "refusal", reply.FinishReason == FinishReason.Refusal);
        CheckCalls(expect["tool_calls"].AsArray(), reply);
        CheckUsage(recording, reply.Usage);
        if (recording.IsStreamed)
        {
            Assert.Equal(reply.Message.Text, provider.Streamed(DeltaKind.Text));
            Assert.Equal(reply.Message.Reasoning(), provider.Streamed(DeltaKind.Reasoning));
            Assert.All(reply.Message.ToolCalls.Where(call => call.Json() != "{}"), call =>
                Assert.Equal(call.Json(), string.Concat(provider.Deltas.Where(delta => delta.CallId == call.Id && delta.ToolName == call.Name).Select(delta => delta.Text))));
        }
    });

    [Theory]
    [MemberData(nameof(Recording.Folders), MemberType = typeof(Recording))]
    public Task A_mutated_reply_gives_a_result_or_a_provider_exception(string folder)
    {
        var random = new Random(4);
        return Recording.CheckAllAsync(Recording.In(folder), async recording =>
        {
            for (int i = 0; i < 20; i++)
            {
                FakeProvider provider = recording.Replay(body: Mutate(recording.Body, random));
                try
                {
                    // Whatever was accepted must also go back as valid JSON.
                    ModelReply reply = await provider.AskAsync(recording.Model, streamed: recording.IsStreamed);
                    await provider.AskAsync(recording.Model, Ask(Message.User("Hello"), reply.Message));
                    Assert.NotNull(provider.Requests[1].Body);
                }
                catch (ProviderException failure)
                {
                    Assert.NotEmpty(failure.Message);
                }
            }
        });
    }

    [Theory]
    [InlineData("openai-responses", "openai-error-1", ProviderErrorKind.QuotaExceeded, null)]
    [InlineData("openai-responses", "openai-error-1-chunks", ProviderErrorKind.QuotaExceeded, null)]
    [InlineData("openai-responses", "xai-error-handling*", ProviderErrorKind.Authentication, null)]
    [InlineData("gemini", "google-error-handling*", ProviderErrorKind.Authentication, null)]
    [InlineData("gemini", "google-429*", ProviderErrorKind.Overloaded, 34.4)]
    [InlineData("openai-chat", "azure-real-error*", ProviderErrorKind.Overloaded, 1.0)]
    [InlineData("openai-chat", "groq-tool-use-failed-error-streaming", ProviderErrorKind.Rejected, null)]
    [InlineData("anthropic", "anthropic-model-name*", ProviderErrorKind.Rejected, null)]
    public async Task A_recorded_error_has_the_kind_and_the_delay_that_the_provider_meant(string folder, string name, ProviderErrorKind kind, double? seconds)
    {
        Recording recording = Recording.In(folder, name).First(recording => !recording.Succeeded);
        ProviderException failure = await recording.Replay().FailAsync(recording.Model, streamed: recording.IsStreamed);
        Assert.Equal(kind, failure.Kind);
        Assert.Equal(seconds, failure.RetryAfter is { } wait ? Math.Round(wait.TotalSeconds, 3) : null);
    }

    private static void CheckCalls(JsonArray expected, ModelReply reply)
    {
        Assert.Equal(expected.Count, reply.Message.ToolCalls.Count);
        foreach ((JsonNode wanted, ToolCall call) in expected.Zip(reply.Message.ToolCalls))
        {
            Assert.Equal((string)wanted["name"], call.Name);
            Assert.Equal((string)wanted["id"] ?? Assert.Single(reply.Message.ToolCalls, other => other.Id == call.Id && call.Id.Length > 0).Id, call.Id);
            if (wanted["arguments"] is null)
            {
                Assert.Equal(((string)wanted["arguments_raw"], FinishReason.MaxTokens), (call.Json(), reply.FinishReason));
            }
            else
            {
                AssertJson(call.Json(), wanted["arguments"]);
            }
        }
    }

    /// <summary>The expectation has the provider's own fields, so it is brought to our way of counting from the raw body.</summary>
    private static void CheckUsage(Recording recording, Usage usage)
    {
        long Last(string name) => recording.Body.LastIndexOf($"\"{name}\"", StringComparison.Ordinal) is >= 0 and int at
            && long.TryParse(string.Concat(recording.Body[(at + name.Length + 2)..].TrimStart(':', ' ').TakeWhile(char.IsDigit)), out long count) ? count : 0;

        long input = (long?)recording.Expect["input_tokens"] ?? 0;
        long output = (long?)recording.Expect["output_tokens"] ?? 0;
        (input, output) = recording.Wire switch
        {
            WireFormat.Anthropic when Iterations(recording) is { } iterations => (
                iterations.Sum(step => (long)step["input_tokens"] + (long)step["cache_read_input_tokens"] + (long)step["cache_creation_input_tokens"]),
                iterations.Sum(step => (long)step["output_tokens"])),
            WireFormat.Anthropic => (input + Last("cache_read_input_tokens") + Last("cache_creation_input_tokens"), output),
            WireFormat.Gemini => (input + Last("toolUsePromptTokenCount"), output + Last("thoughtsTokenCount")),
            WireFormat.ChatCompletions when recording.Host is "api.x.ai" or "generativelanguage.googleapis.com" => (input, Last("total_tokens") - input),
            _ => (input, output),
        };
        Assert.Equal((input, output), (usage.InputTokens, usage.OutputTokens));
        Assert.InRange(usage.CachedTokens + usage.CacheWriteTokens, 0, input);
    }

    private static List<JsonNode> Iterations(Recording recording) =>
        recording.Body.Split('\n').LastOrDefault(line => line.Contains("\"iterations\"", StringComparison.Ordinal)) is { } line
            ? [.. JsonNode.Parse(recording.IsStreamed ? line["data:".Length..] : recording.Body)["usage"]["iterations"].AsArray().Where(step => (string)step["type"] != "advisor_message")]
            : null;

    private static byte[] Mutate(string body, Random random)
    {
        int at = random.Next(body.Length);
        if (random.Next(3) > 0 && body.IndexOf("\":", at, StringComparison.Ordinal) is >= 0 and int colon)
        {
            // The JSON stays valid: a property gets a value of another type, and its old value another name.
            return Encoding.UTF8.GetBytes(body.Insert(colon + 2, Splices[random.Next(Splices.Length)] + ",\"x\":"));
        }

        byte[] bytes = Encoding.UTF8.GetBytes(body);
        int end = Math.Min(bytes.Length, at + random.Next(1, 400));
        return random.Next(4) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
            2 => [.. bytes[..at], .. bytes[end..]],
            _ => [.. bytes[..end], .. bytes[at..]],
        };
    }
}
