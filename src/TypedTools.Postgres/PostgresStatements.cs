namespace TypedTools.Postgres;

/// <summary>
/// The store's SQL. Each write is one statement.
/// The thread's row is its lock, and a loser inserts no entries because it gets no row.
/// </summary>
internal static class PostgresStatements
{
    /// <summary>Values: the key, the number of entries to skip.</summary>
    public const string Load =
        "SELECT entry FROM typedtools_entries WHERE thread = $1 AND position > $2 ORDER BY position";

    /// <summary>Values: the key, the expected version of 0, the entries, the escaped id.</summary>
    public const string Create =
        "WITH won AS (INSERT INTO typedtools_threads (key, id, version) VALUES ($1, $4, cardinality($3)) "
        + "ON CONFLICT DO NOTHING RETURNING key) "
        + InsertEntries;

    /// <summary>Values: the key, the expected version, the entries.</summary>
    public const string Extend =
        "WITH won AS (UPDATE typedtools_threads SET version = version + cardinality($3) "
        + "WHERE key = $1 AND version = $2 RETURNING key) "
        + InsertEntries;

    /// <summary>Values: the least key, the key to stop before, the page size.</summary>
    public const string ReadPage =
        "SELECT id FROM typedtools_threads WHERE key >= $1 AND key < $2 ORDER BY key LIMIT $3";

    /// <summary>Value: the key.</summary>
    public const string Delete = "DELETE FROM typedtools_threads WHERE key = $1";

    /// <summary>Values: the key, the amount, the limit.</summary>
    public const string Spend = """
        INSERT INTO typedtools_budgets AS budget (key, spent)
        SELECT $1, $2 WHERE $2 <= $3 OR EXISTS (SELECT FROM typedtools_budgets WHERE key = $1)
        ON CONFLICT (key) DO UPDATE SET spent = budget.spent + $2 WHERE budget.spent + $2 <= $3
        """;

    /// <summary>Value: the key.</summary>
    public const string Spent = "SELECT spent FROM typedtools_budgets WHERE key = $1";

    private const string InsertEntries = """
        INSERT INTO typedtools_entries (thread, position, entry)
        SELECT won.key, $2 + added.position, added.entry FROM won, unnest($3) WITH ORDINALITY AS added (entry, position)
        """;
}
