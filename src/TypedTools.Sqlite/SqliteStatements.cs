using System.Globalization;
using TypedTools.Stores;

namespace TypedTools.Sqlite;

/// <summary>The store's reads and writes. The worker runs each, a write inside a transaction.</summary>
internal static class SqliteStatements
{
    public static List<ReadOnlyMemory<byte>> Load(SqliteDatabase database, string key, long fromVersion) =>
        database.Query(
            "SELECT entry FROM typedtools_entries WHERE thread = ?1 AND position > ?2 ORDER BY position",
            row => new ReadOnlyMemory<byte>((byte[])row.GetValue(0)),
            key,
            fromVersion);

    public static bool Append(
        SqliteDatabase database,
        StoreKey key,
        long expectedVersion,
        IReadOnlyList<ReadOnlyMemory<byte>> entries)
    {
        if (Version(database, key) != expectedVersion)
        {
            return false;
        }

        if (expectedVersion == 0)
        {
            database.Execute("INSERT INTO typedtools_threads (key, id) VALUES (?1, ?2)", key.Value, key.Escaped);
        }

        long position = expectedVersion;
        foreach (ReadOnlyMemory<byte> entry in entries)
        {
            position++;
            database.Execute(
                "INSERT INTO typedtools_entries (thread, position, entry) VALUES (?1, ?2, ?3)",
                key.Value,
                position,
                entry.ToArray());
        }

        return true;
    }

    public static List<StoreKey> ReadPage(SqliteDatabase database, string from, string before) =>
        database.Query(
            "SELECT id FROM typedtools_threads WHERE key >= ?1 AND key < ?2 ORDER BY key LIMIT ?3",
            row => new StoreKey(row.GetString(0)),
            from,
            before,
            StoreKey.PageSize);

    public static bool Delete(SqliteDatabase database, string key)
    {
        database.Execute("DELETE FROM typedtools_entries WHERE thread = ?1", key);
        int deleted = database.Execute("DELETE FROM typedtools_threads WHERE key = ?1", key);
        return deleted > 0;
    }

    // SQLite has no decimal type, so a total is text and the sum is done here, inside the write transaction.
    public static bool Spend(SqliteDatabase database, string key, decimal amount, decimal? limit)
    {
        decimal total = Spent(database, key) + StoreRules.Round(amount);
        if (total > limit)
        {
            return false;
        }

        string spent = total.ToString(CultureInfo.InvariantCulture);
        database.Execute("INSERT OR REPLACE INTO typedtools_budgets (key, spent) VALUES (?1, ?2)", key, spent);
        return true;
    }

    public static decimal Spent(SqliteDatabase database, string key)
    {
        const string Sql = "SELECT spent FROM typedtools_budgets WHERE key = ?1";
        return database.Query(Sql, row => row.GetDecimal(0), key).FirstOrDefault();
    }

    private static long Version(SqliteDatabase database, StoreKey key)
    {
        const string Sql = "SELECT coalesce(max(position), 0) FROM typedtools_entries WHERE thread = ?1";
        return database.Query(Sql, row => row.GetInt64(0), key.Value)[0];
    }
}
