using Microsoft.Data.Sqlite;

namespace TypedTools.Sqlite;

/// <summary>One open connection with its schema in place and its statements prepared. One thread uses it.</summary>
internal sealed class SqliteDatabase : IDisposable
{
    public const string InMemory = ":memory:";

    private readonly Dictionary<string, SqliteCommand> _commands = [];
    private readonly SqliteConnection _connection;

    public SqliteDatabase(string path)
    {
        var settings = new SqliteConnectionStringBuilder { DataSource = path, Pooling = false };
        _connection = new SqliteConnection(settings.ConnectionString);
        try
        {
            Open(path);
        }
        catch (Exception exception)
        {
            Dispose();
            if (exception is SqliteException failure)
            {
                throw new SqliteException(
                    $"The SQLite store '{path}' cannot be opened. {failure.Message}",
                    failure.SqliteErrorCode,
                    failure.SqliteExtendedErrorCode);
            }

            throw;
        }
    }

    public int Execute(string sql, params ReadOnlySpan<object> values)
    {
        SqliteCommand command = Bind(sql, values);
        try
        {
            return command.ExecuteNonQuery();
        }
        finally
        {
            // An entry may be a large attachment, which the cached command must not keep alive.
            command.Parameters.Clear();
        }
    }

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params ReadOnlySpan<object> values)
    {
        SqliteCommand command = Bind(sql, values);
        using SqliteDataReader reader = command.ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    /// <summary>Closes the connection, which rolls back an open transaction.</summary>
    public void Dispose()
    {
        foreach (SqliteCommand command in _commands.Values)
        {
            command.Dispose();
        }

        _connection.Dispose();
    }

    private void Open(string path)
    {
        if (path != InMemory && Path.GetDirectoryName(path) is { } folder)
        {
            Directory.CreateDirectory(folder);
        }

        _connection.Open();
        Execute("PRAGMA busy_timeout = 30000");
        SqliteSchema.Ensure(this, path);

        // FULL makes a commit survive a power cut, which NORMAL does not in WAL mode.
        Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
    }

    private SqliteCommand Bind(string sql, ReadOnlySpan<object> values)
    {
        if (!_commands.TryGetValue(sql, out SqliteCommand? command))
        {
            command = new SqliteCommand(sql, _connection);
            _commands[sql] = command;
        }

        command.Parameters.Clear();
        for (int i = 0; i < values.Length; i++)
        {
            int number = i + 1;
            command.Parameters.AddWithValue($"?{number}", values[i]);
        }

        return command;
    }
}
