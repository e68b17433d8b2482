using TypedTools.Testing;

namespace TypedTools.Tests;

/// <summary>Requests and replies for the tests of what stands around a model.</summary>
internal static class Ask
{
    public static ModelRequest Hello { get; } = new() { Messages = [Message.User("Hello.")], UserId = "u1" };

    public static ModelRequest Streamed { get; } = Hello with { OnDelta = _ => default };

    /// <summary>A reply that waits until the test lets it go.</summary>
    public static ScriptedReply After(Task release, ScriptedReply reply) => ScriptedReply.From(async (_, cancellation) =>
    {
        await release.WaitAsync(cancellation);
        return reply;
    });

    public static Task<ModelReply> SendAsync(this ModelMiddleware middleware, IChatModel model, ModelRequest request = null, CancellationToken cancellation = default) =>
        middleware(model, request ?? Hello, cancellation).AsTask();
}
