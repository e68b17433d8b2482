namespace TypedTools.Sqlite;

/// <summary>A piece of work that waits for the <see cref="SqliteWorker"/>.</summary>
internal abstract class SqliteJob(bool writes)
{
    public bool Writes => writes;

    /// <summary>Does the work, unless it was cancelled. After a rollback it runs again.</summary>
    public abstract void Run(SqliteDatabase database);

    /// <summary>Hands over the result, once it is committed.</summary>
    public abstract void Succeed();

    public abstract void Fail(Exception exception);
}

/// <summary>A job can be cancelled only until it starts, so a cancelled write was never made.</summary>
internal sealed class SqliteJob<T> : SqliteJob
{
    private readonly TaskCompletionSource<T> _completion = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Func<SqliteDatabase, T> _work;
    private readonly CancellationTokenRegistration _cancellation;
    private T _result = default!;

    public SqliteJob(Func<SqliteDatabase, T> work, bool writes, CancellationToken cancellationToken)
        : base(writes)
    {
        _work = work;
        _cancellation = cancellationToken.UnsafeRegister(
            static (completion, token) => ((TaskCompletionSource<T>)completion!).TrySetCanceled(token),
            _completion);
    }

    public Task<T> Result => _completion.Task;

    public override void Run(SqliteDatabase database)
    {
        // Dispose waits for a callback that is running, so the check below is final.
        _cancellation.Dispose();
        if (!Result.IsCanceled)
        {
            _result = _work(database);
        }
    }

    public override void Succeed() => _completion.TrySetResult(_result);

    public override void Fail(Exception exception)
    {
        _cancellation.Dispose();
        _completion.TrySetException(exception);
    }
}
