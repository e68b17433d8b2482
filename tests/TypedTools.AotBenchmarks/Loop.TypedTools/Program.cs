using AotConsumer;
using TypedTools;
using static TypedTools.Steps;

using var server = new LoopbackModel();
var options = new RunOptions { Providers = new ProviderRegistry { Variables = name => name == "OPENAI_BASE_URL" ? server.BaseUrl : null } };

Conversation result = await Scope(new() { Tools = Stock.Tools }, Model("openai/loopback")).RunAsync("What is in stock?", options);

Console.WriteLine(result.Text);

namespace AotConsumer
{
    internal sealed record Row(string Name, int Count);

    internal static partial class Stock
    {
        /// <summary>Lists what is in stock.</summary>
        [Tool]
        public static List<Row> Rows(int count) => [new("tea", count), new("café", count)];
    }
}
