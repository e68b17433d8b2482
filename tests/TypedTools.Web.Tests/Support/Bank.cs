using System.Collections.Concurrent;

namespace TypedTools.Web.Tests;

public sealed record Account(string Owner, int Balance);

public sealed partial class Bank
{
    public ConcurrentQueue<string> Payments { get; } = new();

    public TaskCompletionSource Hanging { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource Cancelled { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Reads the caller's account.</summary>
    [Tool]
    public async Task<Account> BalanceAsync(ToolContext context)
    {
        await context.ReportProgressAsync("counting", 1, 2);
        return new(context.UserId, 40);
    }

    /// <summary>Pays an amount.</summary>
    [Tool(RequiresApproval = true)]
    public string Pay(int amount)
    {
        Payments.Enqueue($"{amount}");
        return $"paid {amount}";
    }

    /// <summary>Fails.</summary>
    [Tool]
    public string Crash() => throw new InvalidOperationException("secret connection string");

    /// <summary>Runs until it is cancelled.</summary>
    [Tool]
    public async Task HangAsync(CancellationToken cancellation)
    {
        Hanging.TrySetResult();
        await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Cancelled.TrySetResult();
        cancellation.ThrowIfCancellationRequested();
    }
}
