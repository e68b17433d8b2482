using System.Text.Json;
using System.Text.RegularExpressions;
using TypedTools;
using TypedTools.Testing;

namespace WebChat;

/// <summary>What answers when there is no API key. It knows three requests, and the tools, approvals and storage behind it are real.</summary>
internal static partial class DemoModel
{
    public const string Name = "scripted/shop";

    [GeneratedRegex(@"(?<![0-9])[1-9][0-9]{0,8}")]
    private static partial Regex OrderNumber { get; }

    [GeneratedRegex(@"(-?[0-9]{1,12}(?:\.[0-9]{1,6})?) *([-+*/]) *(-?[0-9]{1,12}(?:\.[0-9]{1,6})?)")]
    private static partial Regex Sum { get; }

    public static IChatModel Create(TimeSpan pace) => new ScriptedModel(Name) { ChunkDelay = pace, ChunkSize = 6, KeepsRequests = false }
        .When(request => Asks(request, "refund"), Call("refund_order", ""","reason":"The customer asked for it" """), Tell(DescribeOrder))
        .When(request => Asks(request, "order"), Call("track_order"), Tell(DescribeOrder))
        .When(request => Sum.IsMatch(request.Prompt), ScriptedReply.From(Calculate), Tell(result => $"That comes to {result}."))
        .Otherwise(Explain);

    private static bool Asks(ModelRequest request, string word) => request.Prompt.Contains(word, StringComparison.OrdinalIgnoreCase) && OrderNumber.IsMatch(request.Prompt);

    private static ScriptedReply Call(string tool, string moreArguments = "") =>
        ScriptedReply.From(request => ScriptedReply.Call(tool, $$"""{"order":{{OrderNumber.Match(request.Prompt).Value}}{{moreArguments}}}"""));

    private static ScriptedReply Calculate(ModelRequest request)
    {
        GroupCollection sum = Sum.Match(request.Prompt).Groups;
        var operation = (Operation)"+-*/".IndexOf(sum[2].Value, StringComparison.Ordinal);
        return ScriptedReply.Call("calculate", $$"""{"operation":"{{operation}}","a":"{{sum[1]}}","b":"{{sum[3]}}"}""");
    }

    private static ScriptedReply Tell(Func<string, string> describe) =>
        ScriptedReply.From(request => request.ToolResults[0] is { IsError: true } error ? $"I did not do that. {error.Text}" : describe(request.ToolResults[0].Text));

    private static string DescribeOrder(string json)
    {
        var order = JsonElement.Parse(json);
        string subject = $"Order {order.GetProperty("number")} ({order.GetProperty("item")})";
        string? status = order.GetProperty("status").GetString();
        return status == "refunded"
            ? $"{subject} is refunded. ${order.GetProperty("total").GetDecimal():F2} is on its way back to your card."
            : $"{subject} is {status}. Is there anything else that I can do for you?";
    }

    private static ScriptedReply Explain(ModelRequest request)
    {
        string files = string.Join(", ", request.Messages[^1].Parts.OfType<Media>().Select(file => $"{file.FileName} ({file.MediaType}, {file.Data.Length:N0} bytes)"));
        return files.Length > 0
            ? $"I received {files}. A real model would read what you attach, but I only follow a script."
            : $"I only follow a script, so I have no answer to \"{request.Prompt[..Math.Min(request.Prompt.Length, 200)]}\".\n\n"
                + "Try \"Where is order 1042?\", \"Refund order 1042\" or \"What is 15 * 23?\", or set an API key to talk to a real model.";
    }
}
