using Microsoft.Data.Sqlite;
using TypedTools.Stores;

namespace TypedTools.Sqlite;

/// <summary>One open connection with its schema in place and its statements prepared. One thread uses it.</summary>
internal sealed class SqliteDatabase : IDisposable
{
    public const string InMemory = ":memory:";

    private const int SchemaVersion = 1;

    private readonly Dictionary<string, SqliteCommand> _commands = [];
    private readonly SqliteConnection _connection;

    public SqliteDatabase(string path)
    {
        _connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ConnectionString);
        try
        {
            Open(path);
        }
        catch (Exception exception)
        {
            Dispose();
            if (exception is SqliteException failure)
            {
                throw new SqliteException($"The SQLite store '{path}' cannot be opened. {failure.Message}", failure.SqliteErrorCode, failure.SqliteExtendedErrorCode);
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
        using SqliteDataReader reader = Bind(sql, values).ExecuteReader();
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

        // The version has a table because user_version belongs to the application, whose file this may be.
        Execute("BEGIN IMMEDIATE");
        Execute("CREATE TABLE IF NOT EXISTS typedtools_schema (version INTEGER NOT NULL)");
        long version = Query("SELECT coalesce(max(version), 0) FROM typedtools_schema", row => row.GetInt64(0))[0];
        StoreRules.CheckSchema(version, SchemaVersion, $"'{path}'");
        if (version == 0)
        {
            Execute("""
                CREATE TABLE typedtools_threads (key TEXT PRIMARY KEY, id TEXT NOT NULL) WITHOUT ROWID;
                CREATE TABLE typedtools_entries (thread TEXT NOT NULL, position INTEGER NOT NULL, entry BLOB NOT NULL, PRIMARY KEY (thread, position));
                CREATE TABLE typedtools_budgets (key TEXT PRIMARY KEY, spent TEXT NOT NULL) WITHOUT ROWID;
                INSERT INTO typedtools_schema (version) VALUES (1);
                """);
        }

        Execute("COMMIT");

        // FULL makes a commit survive a power cut, which NORMAL does not in WAL mode.
        Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
    }

    private SqliteCommand Bind(string sql, ReadOnlySpan<object> values)
    {
        if (!_commands.TryGetValue(sql, out SqliteCommand? command))
        {
            _commands[sql] = command = new SqliteCommand(sql, _connection);
        }

        command.Parameters.Clear();
        for (int i = 0; i < values.Length; i++)
        {
            command.Parameters.AddWithValue($"?{i + 1}", values[i]);
        }

        return command;
    }
}
