using System.Collections.Concurrent;
using TypedTools.Testing;

namespace TypedTools.Tests.Pipeline;

/// <summary>Fails, repeats ids, misspells arguments and calls what it was not offered, as a seed decides.</summary>
internal sealed class RogueModel
{
    // Desks and sub-agents can call each other for very long, so the model tires.
    private const int MostBusyRequests = 40;

    private static readonly string[] Names =
    [
        "free", "limited", "guarded", "guarded", "both", "throws", "undecidable", "hidden", "find_tools", "lazy", "wire", "ship",
        "agent", "agent", "deploy", "deploy", "handoff", "handoff", "unknown",
    ];

    private static readonly string[] Targets =
    [
        "", """ "target":"production", """, """ "target":"Production", """, """ "Target":"PRODUCTION", """,
        """ "target":"Staging", """, """ "target":"staging", """,
    ];

    private readonly int _seed;
    private readonly CancellationTokenSource _cancel;
    private int _requests;

    public RogueModel(int seed, CancellationTokenSource cancel)
    {
        _seed = seed;
        _cancel = cancel;
        Scripted = new ScriptedModel("rogue/model") { Usage = new() { InputTokens = 1_000_000 } }.Otherwise(Misbehave);
    }

    public ScriptedModel Scripted { get; }

    /// <summary>Each call that was made to a tool outside its request, as the name and the arguments.</summary>
    public ConcurrentBag<string> Unoffered { get; } = [];

    public int Replies { get; private set; }

    // One model in four passes the conversation on whenever it can.
    private bool IsRestless => _seed % 4 == 0;

    private static string Arguments(string name, string task, Random random) => name switch
    {
        "find_tools" => """{"query":"lazy"}""",
        "wire" => $$"""{"to":"NO93","prompt":"{{task}}"}""",
        "deploy" or "ship" => $$"""{{{Targets[random.Next(Targets.Length)]}}"note":"{{task}}"}""",
        _ => $$"""{"prompt":"{{task}}"}""",
    };

    private string ChooseTool(ModelRequest request, bool isFirst, Random random)
    {
        if (isFirst && IsRestless)
        {
            return "handoff";
        }

        bool usesWhatItFound = isFirst && request.ToolResults.Any(result => result.Name == "find_tools");
        return usesWhatItFound ? "lazy" : Names[random.Next(Names.Length)];
    }

    private ScriptedReply Misbehave(ModelRequest request)
    {
        int number = Interlocked.Increment(ref _requests);
        var random = new Random((_seed * 1009) + number);
        int roll = random.Next(100);
        if (roll < (IsRestless ? 15 : 5))
        {
            _cancel?.CancelAfter(0);
            return ScriptedReply.Failure(ProviderErrorKind.Unavailable);
        }

        Replies++;
        if (number > MostBusyRequests || roll < (IsRestless ? 20 : 35))
        {
            return $"answer {number}";
        }

        var calls = new (string Name, string Arguments, string Id)[random.Next(1, 4)];
        for (int i = 0; i < calls.Length; i++)
        {
            string name = ChooseTool(request, isFirst: i == 0, random);
            string arguments = random.Next(10) == 0 ? "{\"cut" : Arguments(name, $"task {number}.{i}", random);
            calls[i] = (name, arguments, $"id{random.Next(3)}");
            if (!request.Tools.Any(tool => tool.Name == name))
            {
                Unoffered.Add(name + arguments);
            }
        }

        return ScriptedReply.Calls(calls);
    }
}
