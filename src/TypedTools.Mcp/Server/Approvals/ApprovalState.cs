using System.Buffers.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using ModelContextProtocol.Protocol;

namespace TypedTools.Mcp;

/// <summary>What a client hands back with a guarded call. Nothing here has been verified.</summary>
/// <param name="SignedTickets">One from each replica that has asked about the call.</param>
/// <param name="Answers">
/// The client's answers. Those to the tool's own questions wait in the state while approval is asked for again.
/// They need no signature, since the client is their author.
/// </param>
internal sealed record ApprovalState(string[] SignedTickets, Dictionary<string, InputResponse> Answers)
{
    private const string Prefix = "approval";
    private const char Separator = '~';

    // More than the rounds that clients allow a call.
    private const int MaxTickets = 32;

    private static JsonTypeInfo<IDictionary<string, InputResponse>> AnswersContract =>
        McpJson.TypeOf<IDictionary<string, InputResponse>>();

    public static ApprovalState Read(CallToolRequestParams call)
    {
        var state = new ApprovalState(SignedTickets: [], Answers: []);
        if (call.RequestState?.Split(Separator) is [Prefix, string waitingAnswers, .. string[] tickets])
        {
            state = new ApprovalState([.. tickets.TakeLast(MaxTickets)], ReadAnswers(waitingAnswers));
        }

        if (call.InputResponses is { } newAnswers)
        {
            foreach ((string key, InputResponse answer) in newAnswers)
            {
                state.Answers[key] = answer;
            }
        }

        return state;
    }

    public string Write() => string.Join(Separator, [Prefix, WriteAnswers(), .. SignedTickets]);

    private static Dictionary<string, InputResponse> ReadAnswers(string encoded)
    {
        if (encoded.Length == 0)
        {
            return [];
        }

        try
        {
            byte[] json = Base64Url.DecodeFromChars(encoded);
            return JsonSerializer.Deserialize(json, AnswersContract)?.ToDictionary() ?? [];
        }
        catch (Exception failure) when (failure is FormatException or JsonException)
        {
            return [];
        }
    }

    private string WriteAnswers()
    {
        byte[] json = Answers.Count == 0 ? [] : JsonSerializer.SerializeToUtf8Bytes(Answers, AnswersContract);
        return Base64Url.EncodeToString(json);
    }
}
