using System.ClientModel;
using System.Text.Json.Serialization;
using AotConsumer;
using Microsoft.Extensions.AI;
using OpenAI;

using var server = new LoopbackModel();
var openAI = new OpenAIClient(new ApiKeyCredential("unused"), new OpenAIClientOptions { Endpoint = new(server.BaseUrl) });
using var client = new FunctionInvokingChatClient(openAI.GetChatClient("loopback").AsIChatClient());
AIFunction rows = AIFunctionFactory.Create(List<Row> (int count) => [new("tea", count), new("café", count)], "rows", "Lists what is in stock.", RowJson.Default.Options);

ChatResponse response = await client.GetResponseAsync("What is in stock?", new() { Tools = [rows] });

Console.WriteLine(response.Text);

namespace AotConsumer
{
    internal sealed record Row(string Name, int Count);

    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
    [JsonSerializable(typeof(List<Row>))]
    internal sealed partial class RowJson : JsonSerializerContext;
}
