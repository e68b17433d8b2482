using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace TypedTools.Hosting;

/// <summary>Logs what runs do. Messages, arguments and results are left out, since they hold users' data.</summary>
internal sealed partial class RunLog(ILoggerFactory loggers)
{
    private readonly ILogger _logger = loggers.CreateLogger("TypedTools");

    public void OnEvent(RunEvent runEvent)
    {
        switch (runEvent)
        {
            case AgentEvent agent:
                OnEvent(agent.Inner);
                break;
            case ToolStarted { Call: var call }:
                Started(call.Name, call.Id);
                break;
            case ToolCompleted { Call: var call }:
                Succeeded(call.Name, call.Id);
                break;
            case ToolFailed { Call: var call, Exception: { } failure }:
                Failed(failure, call.Name, call.Id);
                break;
            case ToolFailed { Call: var call } refused:
                Refused(call.Name, call.Id, refused.WasRejected);
                break;
            case ToolRetried { Call: var call } retried:
                Retried(retried.Exception, call.Name, call.Id);
                break;
            case StepRetried retried:
                StepFailed(retried.Exception, retried.Attempt);
                break;
            case RunCompleted { Conversation: var result }:
                Ended(result.StopReason, result.Usage.InputTokens, result.Usage.OutputTokens);
                break;
        }
    }

    public async ValueTask<ModelReply> AskAsync(
        IChatModel next,
        ModelRequest request,
        CancellationToken cancellationToken)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            ModelReply reply = await next.GenerateAsync(request, cancellationToken).ConfigureAwait(false);
            long milliseconds = (long)Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            Replied(next.Name, milliseconds, reply.FinishReason, reply.Usage.InputTokens, reply.Usage.OutputTokens);
            return reply;
        }
        catch (ProviderException failure)
        {
            RequestFailed(failure, next.Name, failure.Kind);
            throw;
        }
    }

    [LoggerMessage(10, LogLevel.Error, "The services of the tool {Tool} could not be disposed after call {CallId}.")]
    public partial void DisposalFailed(Exception exception, string tool, string callId);

    [LoggerMessage(1, LogLevel.Debug, "The tool {Tool} started call {CallId}.")]
    private partial void Started(string tool, string callId);

    [LoggerMessage(2, LogLevel.Information, "The tool {Tool} completed call {CallId}.")]
    private partial void Succeeded(string tool, string callId);

    [LoggerMessage(
        3,
        LogLevel.Information,
        "Call {CallId} to the tool {Tool} ended in an error for the model. Rejected by a decision: {Rejected}.")]
    private partial void Refused(string tool, string callId, bool rejected);

    [LoggerMessage(4, LogLevel.Error, "The tool {Tool} failed in call {CallId}.")]
    private partial void Failed(Exception exception, string tool, string callId);

    [LoggerMessage(5, LogLevel.Warning, "The tool {Tool} failed in call {CallId}, and runs again.")]
    private partial void Retried(Exception exception, string tool, string callId);

    [LoggerMessage(6, LogLevel.Warning, "Attempt {Attempt} of a step failed, and it runs again.")]
    private partial void StepFailed(Exception exception, int attempt);

    [LoggerMessage(
        7,
        LogLevel.Debug,
        "{Model} replied in {Milliseconds} ms ({FinishReason}): {InputTokens} tokens in, {OutputTokens} out.")]
    private partial void Replied(
        string model,
        long milliseconds,
        FinishReason finishReason,
        long inputTokens,
        long outputTokens);

    [LoggerMessage(8, LogLevel.Warning, "A request to {Model} failed ({Kind}).")]
    private partial void RequestFailed(Exception exception, string model, ProviderErrorKind kind);

    [LoggerMessage(9, LogLevel.Information, "A run ended ({StopReason}): {InputTokens} tokens in, {OutputTokens} out.")]
    private partial void Ended(StopReason stopReason, long inputTokens, long outputTokens);
}
