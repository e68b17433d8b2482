using TypedTools.Stores;

namespace TypedTools.Sqlite;

/// <summary>Creates the tables, or checks the version of those that exist.</summary>
internal static class SqliteSchema
{
    private const int Version = 1;

    private const string EntryColumns = "thread TEXT NOT NULL, position INTEGER NOT NULL, entry BLOB NOT NULL";

    private const string Create = $"""
        CREATE TABLE typedtools_threads (key TEXT PRIMARY KEY, id TEXT NOT NULL) WITHOUT ROWID;
        CREATE TABLE typedtools_entries ({EntryColumns}, PRIMARY KEY (thread, position));
        CREATE TABLE typedtools_budgets (key TEXT PRIMARY KEY, spent TEXT NOT NULL) WITHOUT ROWID;
        INSERT INTO typedtools_schema (version) VALUES (1);
        """;

    private const string SelectVersion = "SELECT coalesce(max(version), 0) FROM typedtools_schema";

    public static void Ensure(SqliteDatabase database, string path)
    {
        database.Execute("BEGIN IMMEDIATE");

        // The version has a table because user_version belongs to the application, whose file this may be.
        database.Execute("CREATE TABLE IF NOT EXISTS typedtools_schema (version INTEGER NOT NULL)");
        long found = database.Query(SelectVersion, row => row.GetInt64(0))[0];
        StoreRules.CheckSchema(found, Version, $"'{path}'");
        if (found == 0)
        {
            database.Execute(Create);
        }

        database.Execute("COMMIT");
    }
}
