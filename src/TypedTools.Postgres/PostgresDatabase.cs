using Npgsql;
using TypedTools.Stores;

namespace TypedTools.Postgres;

/// <summary>Runs single statements, once the schema is in place.</summary>
internal sealed class PostgresDatabase(NpgsqlDataSource dataSource)
{
    private readonly SharedStart<NpgsqlDataSource> _ready = new(() => PostgresSchema.EnsureAsync(dataSource));

    public async ValueTask<List<T>> QueryAsync<T>(
        string sql,
        object[] values,
        Func<NpgsqlDataReader, T> read,
        CancellationToken cancellationToken)
    {
        bool isRetry = false;
        while (true)
        {
            using NpgsqlConnection connection = await OpenAsync(cancellationToken).ConfigureAwait(false);
            using NpgsqlCommand command = Bind(connection, sql, values);
            try
            {
                NpgsqlDataReader reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
                await using (reader.ConfigureAwait(false))
                {
                    var rows = new List<T>();
                    while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
                    {
                        rows.Add(read(reader));
                    }

                    return rows;
                }
            }
            catch (NpgsqlException exception) when (!isRetry && MayBeDeadConnection(exception))
            {
                // A restart of the server leaves dead connections in the pool.
                // Every turn begins with a read, which is safe to repeat.
                dataSource.Clear();
                isRetry = true;
            }
        }
    }

    /// <returns>Whether any row changed.</returns>
    public async ValueTask<bool> ChangeAsync(string sql, object[] values, CancellationToken cancellationToken)
    {
        using NpgsqlConnection connection = await OpenAsync(cancellationToken).ConfigureAwait(false);
        using NpgsqlCommand command = Bind(connection, sql, values);

        // A write that was sent is awaited, so a cancelled one was never made. The command time-out bounds the wait.
        int changed = await command.ExecuteNonQueryAsync(CancellationToken.None).ConfigureAwait(false);
        return changed > 0;
    }

    private static bool MayBeDeadConnection(NpgsqlException exception) =>
        exception is { IsTransient: true, InnerException: not TimeoutException };

    private static NpgsqlCommand Bind(NpgsqlConnection connection, string sql, object[] values)
    {
        var command = new NpgsqlCommand(sql, connection);
        foreach (object value in values)
        {
            command.Parameters.Add(new NpgsqlParameter { Value = value });
        }

        return command;
    }

    private async ValueTask<NpgsqlConnection> OpenAsync(CancellationToken cancellationToken)
    {
        NpgsqlDataSource ready = await _ready.WaitAsync(cancellationToken).ConfigureAwait(false);
        return await ready.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
    }
}
