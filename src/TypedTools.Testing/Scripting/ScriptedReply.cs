using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace TypedTools.Testing;

/// <summary>One thing that a <see cref="ScriptedModel"/> does when asked. A string converts to a text reply.</summary>
public sealed class ScriptedReply
{
    private ScriptedReply(
        Func<ModelRequest, CancellationToken, ValueTask<ModelReply>> answer,
        Exception? failure = null)
    {
        Answer = answer;
        FailureAfterOutput = failure;
    }

    internal Func<ModelRequest, CancellationToken, ValueTask<ModelReply>> Answer { get; }

    internal Exception? FailureAfterOutput { get; }

    /// <summary>Answers in text.</summary>
    public static implicit operator ScriptedReply(string text) => Text(text);

    /// <summary>Gives a whole reply.</summary>
    public static implicit operator ScriptedReply(ModelReply reply)
    {
        ArgumentNullException.ThrowIfNull(reply);
        return new ScriptedReply((_, _) => ValueTask.FromResult(reply));
    }

    /// <summary>Answers in text.</summary>
    public static ScriptedReply Text(string text, FinishReason finishReason = FinishReason.Stop) =>
        new ModelReply { Message = Message.Assistant(new TextPart(text)), FinishReason = finishReason };

    /// <summary>Calls a tool. The arguments are sent as written, valid or not; a missing id is made up.</summary>
    public static ScriptedReply Call(
        string name,
        [StringSyntax(StringSyntaxAttribute.Json)] string arguments = "{}",
        string? id = null) =>
        Calls((name, arguments, id));

    /// <summary>Calls several tools in one reply.</summary>
    public static ScriptedReply Calls(params (string Name, string Arguments)[] calls) =>
        Calls([.. calls.Select(call => (call.Name, call.Arguments, (string?)null))]);

    /// <summary>Calls several tools in one reply, under the given ids.</summary>
    public static ScriptedReply Calls(params (string Name, string Arguments, string? Id)[] calls) => new ModelReply
    {
        Message = Message.Assistant(calls.Select(ToToolCall)),
        FinishReason = FinishReason.ToolCalls,
    };

    /// <summary>Throws an exception.</summary>
    public static ScriptedReply Failure(Exception exception)
    {
        ArgumentNullException.ThrowIfNull(exception);
        return new ScriptedReply((_, _) => throw exception);
    }

    /// <summary>Fails as a provider does.</summary>
    public static ScriptedReply Failure(ProviderErrorKind kind) =>
        new((_, _) => throw new ProviderException($"The scripted model failed: {kind}.") { Kind = kind });

    /// <summary>Computes the reply from the request.</summary>
    public static ScriptedReply From(Func<ModelRequest, ScriptedReply> answer)
    {
        ArgumentNullException.ThrowIfNull(answer);
        return From((request, _) => ValueTask.FromResult(answer(request)));
    }

    /// <summary>Computes the reply from the request, and may wait first.</summary>
    public static ScriptedReply From(Func<ModelRequest, CancellationToken, ValueTask<ScriptedReply>> answer)
    {
        ArgumentNullException.ThrowIfNull(answer);
        return new ScriptedReply(async (request, cancellation) =>
        {
            ScriptedReply reply = await answer(request, cancellation).ConfigureAwait(false);
            ModelReply result = await reply.Answer(request, cancellation).ConfigureAwait(false);
            if (reply.FailureAfterOutput is not null)
            {
                throw new InvalidOperationException(
                    "Call ThenFail on the reply that From returns, not on the one inside its function.");
            }

            return result;
        });
    }

    /// <summary>Returns this reply with its own token counts.</summary>
    public ScriptedReply WithUsage(long inputTokens, long outputTokens) =>
        WithUsage(new Usage { InputTokens = inputTokens, OutputTokens = outputTokens });

    /// <summary>Returns this reply with its own usage.</summary>
    public ScriptedReply WithUsage(Usage usage)
    {
        return new ScriptedReply(AnswerWithUsageAsync, FailureAfterOutput);

        async ValueTask<ModelReply> AnswerWithUsageAsync(ModelRequest request, CancellationToken cancellationToken)
        {
            ModelReply reply = await Answer(request, cancellationToken).ConfigureAwait(false);
            return reply with { Usage = usage };
        }
    }

    /// <summary>Streams this reply, if a stream was asked for, and then throws, as a broken connection does.</summary>
    public ScriptedReply ThenFail(Exception exception)
    {
        ArgumentNullException.ThrowIfNull(exception);
        return new ScriptedReply(Answer, exception);
    }

    private static ToolCall ToToolCall((string Name, string Arguments, string? Id) call) =>
        new(call.Id ?? ScriptedModel.NoId, call.Name, Encoding.UTF8.GetBytes(call.Arguments));
}
