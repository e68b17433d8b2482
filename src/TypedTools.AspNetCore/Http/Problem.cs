using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace TypedTools.AspNetCore;

/// <summary>All that a client is told of a failure, as RFC 9457 problem details.</summary>
internal sealed record Problem(int Status, string Code, string Detail)
{
    public static Problem NotPending { get; } =
        new(409, "not_pending", "The decision fits no call that is waiting. It may have been decided already.");

    public string? TraceId { get; init; }

    public static Problem TooLarge(long limit)
    {
        string bytes = limit.ToString("N0", CultureInfo.InvariantCulture);
        return new Problem(413, "too_large", $"The request is larger than the limit of {bytes} bytes.");
    }

    /// <summary>Logs the exception, whose text stays on the server, under an id that the client gets too.</summary>
    public static Problem Report(Exception failure, HttpContext http)
    {
        Problem problem = For(failure) with { TraceId = Activity.Current?.Id ?? http.TraceIdentifier };
        ILoggerFactory loggers = http.RequestServices.GetRequiredService<ILoggerFactory>();
        ILogger logger = loggers.CreateLogger("TypedTools.AspNetCore");
        LogLevel level = LevelFor(failure, problem);
        ChatLog.Failed(logger, level, failure, problem.TraceId, problem.Status, problem.Code);
        return problem;
    }

    public Task WriteAsync(HttpResponse response)
    {
        response.StatusCode = Status;
        return JsonBody.WriteAsync(response, WriteFields, "application/problem+json");
    }

    public void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("title", ReasonPhrases.GetReasonPhrase(Status));
        json.WriteNumber("status", Status);
        json.WriteString("code", Code);
        json.WriteString("detail", Detail);
        json.WriteString("traceId", TraceId);
    }

    private static LogLevel LevelFor(Exception failure, Problem problem)
    {
        if (failure is RefusalException or BadHttpRequestException)
        {
            return LogLevel.Debug;
        }

        return problem.Status >= 500 ? LogLevel.Error : LogLevel.Information;
    }

    private static Problem UnreadableBody(int status)
    {
        string code = status == 413 ? "too_large" : "bad_request";
        return new Problem(status, code, "The server could not take the request's body.");
    }

    private static Problem For(Exception failure) => failure switch
    {
        RefusalException refusal => refusal.Problem,
        BadHttpRequestException bad => UnreadableBody(bad.StatusCode),
        ResumeException => NotPending,
        ThreadConflictException =>
            new Problem(409, "busy", "Another turn has this thread. Try again when it has ended."),
        ThreadStoreException =>
            new Problem(503, "store_unavailable", "The chat's store cannot be reached. Try again shortly."),
        StoredFormatException =>
            new Problem(500, "unreadable_thread", "This version of the service cannot read the thread."),
        BudgetExceededException =>
            new Problem(429, "budget_exceeded", "Your budget for this period is used up."),
        ProviderException { Kind: ProviderErrorKind.Unsupported } =>
            new Problem(422, "unsupported", "The model cannot take something in this chat, such as a kind of file."),
        ProviderException { IsTransient: true } =>
            new Problem(503, "model_unavailable", "The model is not available. Try again shortly."),
        ProviderException => new Problem(502, "model_failed", "The model could not answer."),
        _ => new Problem(500, "internal", "Something went wrong on the server."),
    };
}
