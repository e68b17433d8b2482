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
    public static Problem NotPending { get; } = new(409, "not_pending", "The decision fits no call that is waiting. It may have been decided already.");

    public static Problem TooLarge(long limit) => new(413, "too_large", string.Create(CultureInfo.InvariantCulture, $"The request is larger than the limit of {limit:N0} bytes."));

    public string? TraceId { get; init; }

    /// <summary>Logs the exception, whose text stays on the server, under an id that the client gets too.</summary>
    public static Problem Report(Exception failure, HttpContext http)
    {
        Problem problem = For(failure) with { TraceId = Activity.Current?.Id ?? http.TraceIdentifier };
        ILogger logger = http.RequestServices.GetRequiredService<ILoggerFactory>().CreateLogger("TypedTools.AspNetCore");
        LogLevel level = failure is RefusalException or BadHttpRequestException ? LogLevel.Debug : problem.Status >= 500 ? LogLevel.Error : LogLevel.Information;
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

    private static Problem For(Exception failure) => failure switch
    {
        RefusalException refusal => refusal.Problem,
        BadHttpRequestException bad => new(bad.StatusCode, bad.StatusCode == 413 ? "too_large" : "bad_request", "The server could not take the request's body."),
        ThreadConflictException => new(409, "busy", "Another turn has this thread. Try again when it has ended."),
        ResumeException => NotPending,
        ThreadStoreException => new(503, "store_unavailable", "The chat's store cannot be reached. Try again shortly."),
        StoredFormatException => new(500, "unreadable_thread", "This version of the service cannot read the thread."),
        BudgetExceededException => new(429, "budget_exceeded", "Your budget for this period is used up."),
        ProviderException { Kind: ProviderErrorKind.Unsupported } => new(422, "unsupported", "The model cannot take something in this chat, such as a kind of file."),
        ProviderException { IsTransient: true } => new(503, "model_unavailable", "The model is not available. Try again shortly."),
        ProviderException => new(502, "model_failed", "The model could not answer."),
        _ => new(500, "internal", "Something went wrong on the server."),
    };
}
