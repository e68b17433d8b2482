using System.Diagnostics.CodeAnalysis;

namespace TypedTools.Testing;

public sealed partial class ScriptedModel
{
    private readonly Queue<ScriptedReply> _queue = new();
    private Func<ModelRequest, ScriptedReply?>[] _rules = [];
    private string? _firstMiss;

    /// <summary>How many queued replies have not been used.</summary>
    public int Remaining
    {
        get
        {
            lock (_gate)
            {
                return _queue.Count;
            }
        }
    }

    /// <summary>Queues a reply: text, a whole <see cref="ModelReply"/> or any <see cref="ScriptedReply"/>.</summary>
    public ScriptedModel Reply(ScriptedReply reply)
    {
        ArgumentNullException.ThrowIfNull(reply);
        lock (_gate)
        {
            _queue.Enqueue(reply);
        }

        return this;
    }

    /// <summary>Queues a reply that is computed from the request.</summary>
    public ScriptedModel Reply(Func<ModelRequest, ScriptedReply> answer) => Reply(ScriptedReply.From(answer));

    /// <summary>Queues a reply that is computed from the request, and may wait first.</summary>
    public ScriptedModel Reply(Func<ModelRequest, CancellationToken, ValueTask<ScriptedReply>> answer) =>
        Reply(ScriptedReply.From(answer));

    /// <summary>Queues a call. The arguments are sent as written, valid or not; a missing id is made up.</summary>
    public ScriptedModel Call(
        string name,
        [StringSyntax(StringSyntaxAttribute.Json)] string arguments = "{}",
        string? id = null) =>
        Reply(ScriptedReply.Call(name, arguments, id));

    /// <summary>Queues one reply with several calls.</summary>
    public ScriptedModel Calls(params (string Name, string Arguments)[] calls) => Reply(ScriptedReply.Calls(calls));

    /// <summary>Queues one reply with several calls, under the given ids.</summary>
    public ScriptedModel Calls(params (string Name, string Arguments, string? Id)[] calls) =>
        Reply(ScriptedReply.Calls(calls));

    /// <summary>Queues an exception.</summary>
    public ScriptedModel Fail(Exception exception) => Reply(ScriptedReply.Failure(exception));

    /// <summary>Queues a provider's failure.</summary>
    public ScriptedModel Fail(ProviderErrorKind kind) => Reply(ScriptedReply.Failure(kind));

    /// <summary>
    /// Adds a standing rule for a last user message that contains <paramref name="prompt"/>, in any letter case.
    /// </summary>
    /// <param name="prompt">The text to look for.</param>
    /// <param name="rounds">
    /// The first reply to that message, the second, and so on.
    /// The history says which is due, so runs do not disturb each other.
    /// </param>
    public ScriptedModel When(string prompt, params ScriptedReply[] rounds)
    {
        ArgumentNullException.ThrowIfNull(prompt);
        return When(request => request.Prompt.Contains(prompt, StringComparison.OrdinalIgnoreCase), rounds);
    }

    /// <summary>
    /// Adds a standing rule. Rules are tried in order once the queue is empty, and are never used up.
    /// </summary>
    /// <param name="matches">Which requests it answers.</param>
    /// <param name="rounds">
    /// The first reply to the last user message, the second, and so on. Past the last, the next rule is tried.
    /// </param>
    public ScriptedModel When(Func<ModelRequest, bool> matches, params ScriptedReply[] rounds)
    {
        ArgumentNullException.ThrowIfNull(matches);
        ArgumentNullException.ThrowIfNull(rounds);
        ArgumentOutOfRangeException.ThrowIfZero(rounds.Length, nameof(rounds));
        ScriptedReply[] copy = [.. rounds];
        return AddRule(request =>
        {
            bool applies = request.Round < copy.Length && matches(request);
            return applies ? copy[request.Round] : null;
        });
    }

    /// <summary>Adds a standing rule that answers every request, in any round.</summary>
    public ScriptedModel Otherwise(ScriptedReply reply)
    {
        ArgumentNullException.ThrowIfNull(reply);
        return AddRule(_ => reply);
    }

    /// <summary>Adds a standing rule that computes the answer to every request, in any round.</summary>
    public ScriptedModel Otherwise(Func<ModelRequest, ScriptedReply> answer) => Otherwise(ScriptedReply.From(answer));

    /// <summary>
    /// Fails a test if the script was not followed.
    /// A run goes on after its sub-agent throws, so only this shows a miss there.
    /// </summary>
    /// <exception cref="ScriptException">A request had no reply, or a queued reply was never asked for.</exception>
    public void EnsureFollowed()
    {
        lock (_gate)
        {
            if (_firstMiss is not null)
            {
                throw new ScriptException(_firstMiss);
            }

            if (_queue.Count > 0)
            {
                throw new ScriptException($"'{Name}' was never asked for {_queue.Count} of its queued replies.");
            }
        }
    }

    private ScriptedModel AddRule(Func<ModelRequest, ScriptedReply?> rule)
    {
        lock (_gate)
        {
            _rules = [.. _rules, rule];
        }

        return this;
    }

    private ScriptedReply Choose(ModelRequest request)
    {
        Func<ModelRequest, ScriptedReply?>[] rules;
        lock (_gate)
        {
            if (_queue.TryDequeue(out ScriptedReply? queued))
            {
                return queued;
            }

            rules = _rules;
        }

        foreach (Func<ModelRequest, ScriptedReply?> rule in rules)
        {
            ScriptedReply? reply = rule(request);
            if (reply is not null)
            {
                return reply;
            }
        }

        throw RecordMiss(request, rules.Length);
    }

    private ScriptException RecordMiss(ModelRequest request, int ruleCount)
    {
        int number = request.Round + 1;
        string message = $"Nobody scripted reply {number} of '{Name}' to the prompt \"{request.Prompt}\". ";
        if (request.ToolResults.Count > 0)
        {
            string answers = string.Join("; ", request.ToolResults.Select(result => $"{result.Name}: {result.Text}"));
            message += $"The tools had answered: {answers}. ";
        }

        message += $"The queue is empty, and no standing rule matches (there are {ruleCount}). "
            + "Add one with Reply, Call or When.";
        lock (_gate)
        {
            _firstMiss ??= message;
        }

        return new ScriptException(message);
    }
}
