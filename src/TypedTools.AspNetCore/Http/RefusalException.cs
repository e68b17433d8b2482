namespace TypedTools.AspNetCore;

/// <summary>A request is refused. Its message is written for the client, unlike that of any other exception.</summary>
internal sealed class RefusalException(Problem problem) : Exception(problem.Detail)
{
    public RefusalException(int status, string code, string detail)
        : this(new Problem(status, code, detail))
    {
    }

    public Problem Problem => problem;

    public static RefusalException BadRequest(string detail) => new(400, "bad_request", detail);
}
