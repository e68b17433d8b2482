using System.Threading.Channels;
using Microsoft.Data.Sqlite;

namespace TypedTools.Sqlite;

/// <summary>
/// Runs all of a store's work on one thread of its own. SQLite's calls block, so on pool threads a burst of chats would
/// starve the application. Writes that are waiting share one commit, and so one flush to the disk.
/// </summary>
internal sealed class SqliteWorker
{
    private const int MaxBatch = 512;

    // The reader's continuation only wakes the worker, so it may run inline and needs no pool thread.
    private readonly Channel<SqliteJob> _queue = Channel.CreateUnbounded<SqliteJob>(
        new UnboundedChannelOptions { SingleReader = true, AllowSynchronousContinuations = true });

    private readonly string _path;
    private readonly Task _running;
    private SqliteDatabase? _database;

    public SqliteWorker(string path)
    {
        _path = path;
        _running = Task.Factory.StartNew(
            Run,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    public ValueTask<T> ReadAsync<T>(Func<SqliteDatabase, T> work, CancellationToken cancellationToken) =>
        Enqueue(work, writes: false, cancellationToken);

    public ValueTask<T> WriteAsync<T>(Func<SqliteDatabase, T> work, CancellationToken cancellationToken) =>
        Enqueue(work, writes: true, cancellationToken);

    public Task StopAsync()
    {
        _queue.Writer.TryComplete();
        return _running;
    }

    private ValueTask<T> Enqueue<T>(Func<SqliteDatabase, T> work, bool writes, CancellationToken cancellationToken)
    {
        var job = new SqliteJob<T>(work, writes, cancellationToken);
        bool isQueued = _queue.Writer.TryWrite(job);
        ObjectDisposedException.ThrowIf(!isQueued, typeof(SqliteThreadStore));
        return new ValueTask<T>(job.Result);
    }

    private void Run()
    {
        var writes = new List<SqliteJob>();
        while (WaitForJobs())
        {
            RunBatch(writes);
        }

        _database?.Dispose();
    }

    /// <returns>False once the worker is stopped and no job is left.</returns>
    private bool WaitForJobs() => _queue.Reader.WaitToReadAsync().AsTask().GetAwaiter().GetResult();

    /// <summary>Runs each waiting read at once, and then the waiting writes together.</summary>
    private void RunBatch(List<SqliteJob> writes)
    {
        for (int taken = 0; taken < MaxBatch; taken++)
        {
            if (!_queue.Reader.TryRead(out SqliteJob? job))
            {
                break;
            }

            if (job.Writes)
            {
                writes.Add(job);
            }
            else
            {
                RunTogether([job]);
            }
        }

        if (writes.Count > 0)
        {
            RunTogether(writes);
            writes.Clear();
        }
    }

    /// <summary>
    /// Runs one read, or writes in one transaction. A write that fails does not take the others with it.
    /// </summary>
    private void RunTogether(List<SqliteJob> jobs)
    {
        SqliteJob? current = null;
        try
        {
            _database ??= new SqliteDatabase(_path);
            bool writes = jobs[0].Writes;
            if (writes)
            {
                _database.Execute("BEGIN IMMEDIATE");
            }

            foreach (SqliteJob job in jobs)
            {
                current = job;
                job.Run(_database);
            }

            current = null;
            if (writes)
            {
                _database.Execute("COMMIT");
            }

            jobs.ForEach(job => job.Succeed());
        }
        catch (Exception exception)
        {
            RollBack();
            foreach (SqliteJob job in jobs)
            {
                if (current is null || job == current)
                {
                    job.Fail(exception);
                }
                else
                {
                    RunTogether([job]);
                }
            }
        }
    }

    private void RollBack()
    {
        try
        {
            _database?.Execute("ROLLBACK");
        }
        catch (SqliteException)
        {
            // No transaction was open, or SQLite ended it with the error.
        }
    }
}
