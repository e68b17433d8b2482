using System.ComponentModel.DataAnnotations;
using AotConsumer;
using TypedTools;
using static TypedTools.Steps;

using var server = new LoopbackModel();
var options = new RunOptions { Providers = new ProviderRegistry { Variables = name => name == "OPENAI_BASE_URL" ? server.BaseUrl : null } };

Conversation result = await Scope(new() { Tools = Stock.Tools }, Model("openai/loopback")).RunAsync("What is in stock?", options).ConfigureAwait(false);

ToolResult? refusal = new Orders(Guid.Empty).PlaceTool.Validate("""{"order":{"total":0,"payment":{"$type":"card","digits":"1234"},"speed":"fast"}}"""u8.ToArray());

Console.WriteLine(result.Text);
Console.WriteLine(refusal?.Text);
return refusal?.Text.Contains("order.total", StringComparison.Ordinal) == true && result.Text == """[{"name":"tea","count":2},{"name":"café","count":2}]""" ? 0 : 1;

namespace AotConsumer
{
    internal sealed record Row(string Name, int Count);

    internal static partial class Stock
    {
        /// <summary>Lists what is in stock.</summary>
        [Tool]
        public static List<Row> Rows(int count, [MinLength(1)] string first = "tea") => [new(first, count), new("café", count)];
    }
}
