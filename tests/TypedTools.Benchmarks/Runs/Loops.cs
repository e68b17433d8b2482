using System.ClientModel;
using System.ClientModel.Primitives;
using Microsoft.Extensions.AI;
using Microsoft.SemanticKernel;
using Microsoft.SemanticKernel.ChatCompletion;
using Microsoft.SemanticKernel.Connectors.OpenAI;
using OpenAI;
using static TypedTools.Steps;

namespace TypedTools.Benchmarks;

/// <summary>Each contender's tool loop. Clients, tools and messages are made once, as a service would keep them.</summary>
internal static class Loops
{
    public const string Plugin = "shop";

    public static Loop For(Contender contender, Scenario scenario, HttpClient http) => contender switch
    {
        Contender.TypedTools => Ours(scenario, http),
        Contender.ExtensionsAI => ExtensionsAI(scenario, http),
        Contender.SemanticKernel => SemanticKernel(scenario, http),
        _ => new HandLoop(scenario, http).RunAsync,
    };

    private static Loop Ours(Scenario scenario, HttpClient http)
    {
        var options = new RunOptions { Providers = new ProviderRegistry(http).WithProvider("openai", new() { ApiKey = Scenario.Key, BaseUrl = Scenario.BaseUrl }) };
        Step assistant = Scope(new() { Tools = new ToolSet(scenario.CreateTools()) }, Model($"openai-chat/{Scenario.Model}"));
        Message[] history = [.. scenario.CreateHistory().Select(each => each.IsUser ? Message.User(each.Text) : Message.Assistant(each.Text))];
        if (scenario.CreateImage() is { } image)
        {
            history[^1] = Message.User(history[^1].Text, Media.Image(image, "image/png"));
        }

        return async answer =>
        {
            if (!scenario.Streamed)
            {
                answer.Append((await assistant.RunAsync(new Conversation(history), options)).Text);
                return;
            }

            await foreach (RunEvent runEvent in assistant.StreamAsync(new Conversation(history), options))
            {
                answer.Append((runEvent as TextDelta)?.Text);
            }
        };
    }

    private static Loop ExtensionsAI(Scenario scenario, HttpClient http)
    {
        var client = new FunctionInvokingChatClient(Connect(http).GetChatClient(Scenario.Model).AsIChatClient());
        var options = new ChatOptions { Tools = [.. PeerTools.Methods.Take(scenario.Tools).Select(PeerTools.ToFunction)] };
        ChatMessage[] history = [.. scenario.CreateHistory().Select(each => new ChatMessage(each.IsUser ? ChatRole.User : ChatRole.Assistant, each.Text))];
        if (scenario.CreateImage() is { } image)
        {
            history[^1].Contents.Add(new DataContent(image, "image/png"));
        }

        return async answer =>
        {
            if (!scenario.Streamed)
            {
                answer.Append((await client.GetResponseAsync(history, options)).Text);
                return;
            }

            await foreach (ChatResponseUpdate update in client.GetStreamingResponseAsync(history, options))
            {
                answer.Append(update.Text);
            }
        };
    }

    private static Loop SemanticKernel(Scenario scenario, HttpClient http)
    {
        var service = new OpenAIChatCompletionService(Scenario.Model, Connect(http));
        var settings = new OpenAIPromptExecutionSettings { FunctionChoiceBehavior = FunctionChoiceBehavior.Auto() };
        var kernel = new Kernel();
        kernel.Plugins.AddFromFunctions(Plugin, PeerTools.Methods.Take(scenario.Tools)
            .Select(method => KernelFunctionFactory.CreateFromMethod(method, PeerJson.Default.Options, PeerTools.NameOf(method.Method))));
        ChatMessageContent[] history = [.. scenario.CreateHistory().Select(each => new ChatMessageContent(each.IsUser ? AuthorRole.User : AuthorRole.Assistant, each.Text))];
        if (scenario.CreateImage() is { } image)
        {
            history[^1].Items.Add(new ImageContent(image, "image/png"));
        }

        return async answer =>
        {
            if (!scenario.Streamed)
            {
                answer.Append((await service.GetChatMessageContentAsync(new ChatHistory(history), settings, kernel)).Content);
                return;
            }

            await foreach (StreamingChatMessageContent update in service.GetStreamingChatMessageContentsAsync(new ChatHistory(history), settings, kernel))
            {
                answer.Append(update.Content);
            }
        };
    }

    private static OpenAIClient Connect(HttpClient http) => new(new ApiKeyCredential(Scenario.Key), new OpenAIClientOptions
    {
        Endpoint = Scenario.BaseUrl,
        Transport = new HttpClientPipelineTransport(http),
        ClientLoggingOptions = new() { EnableLogging = false },
    });
}
