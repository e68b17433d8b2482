using System.Globalization;

namespace TypedTools;

/// <summary>What a run does for a call, and a bridge must do in its place.</summary>
internal static class BridgedCall
{
    /// <summary>Tools use a call's id as an idempotency key, so no two calls may share one.</summary>
    public static string NewId() => $"call_{Guid.NewGuid():N}";

    /// <summary>Runs a tool within its time-out, even if it ignores cancellation.</summary>
    public static async ValueTask<ToolResult> InvokeAsync(
        Tool tool,
        ReadOnlyMemory<byte> arguments,
        ToolContext context,
        CancellationToken cancellationToken)
    {
        if (tool.Timeout is not { } timeout)
        {
            return await tool.InvokeAsync(arguments, context, cancellationToken).ConfigureAwait(false);
        }

        var time = context.Services?.GetService(typeof(TimeProvider)) as TimeProvider;
        using var deadline = new CancellationTokenSource(timeout, time ?? TimeProvider.System);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, deadline.Token);
        CancellationToken token = either.Token;
        try
        {
            // On another thread, since a synchronous tool would block the one that watches the clock.
            Task<ToolResult> running = Task.Run(() => tool.InvokeAsync(arguments, context, token).AsTask(), token);
            return await running.WaitAsync(token).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
            when (deadline.IsCancellationRequested && !cancellationToken.IsCancellationRequested)
        {
            string seconds = timeout.TotalSeconds.ToString(CultureInfo.InvariantCulture);
            return ToolResult.FromError($"The tool '{tool.Name}' timed out after {seconds} s. Its outcome is unknown.");
        }
    }
}
