using Npgsql;
using TypedTools.Stores;

namespace TypedTools.Postgres;

/// <summary>Creates the tables, or checks the version of those that exist.</summary>
internal static class PostgresSchema
{
    private const int Version = 1;

    private const string SelectSchemaTable =
        "SELECT FROM pg_tables WHERE schemaname = ANY (current_schemas(false)) AND tablename = 'typedtools_schema'";

    private const string ThreadColumns =
        """key text COLLATE "C" PRIMARY KEY, id text NOT NULL, version bigint NOT NULL""";

    // CREATE TABLE IF NOT EXISTS still fails when two sessions race, so they take turns under a lock that ends with
    // the transaction. Nothing is created when the tables exist, so a running service needs no CREATE privilege.
    private const string Create = $"""
        DO $$
        BEGIN
            PERFORM pg_advisory_xact_lock(hashtext('typedtools_schema'));
            IF NOT EXISTS ({SelectSchemaTable}) THEN
                CREATE TABLE typedtools_schema (version integer PRIMARY KEY);
                CREATE TABLE typedtools_threads ({ThreadColumns});
                CREATE TABLE typedtools_entries (
                    thread text COLLATE "C" NOT NULL REFERENCES typedtools_threads ON DELETE CASCADE,
                    position bigint NOT NULL,
                    entry bytea NOT NULL,
                    PRIMARY KEY (thread, position));
                CREATE TABLE typedtools_budgets (key text COLLATE "C" PRIMARY KEY, spent numeric NOT NULL);
                INSERT INTO typedtools_schema (version) VALUES (1);
            END IF;
        END $$
        """;

    public static async Task<NpgsqlDataSource> EnsureAsync(NpgsqlDataSource dataSource)
    {
        using NpgsqlConnection connection = await dataSource.OpenConnectionAsync().ConfigureAwait(false);
        using var create = new NpgsqlCommand(Create, connection);
        await create.ExecuteNonQueryAsync().ConfigureAwait(false);

        using var read = new NpgsqlCommand("SELECT coalesce(max(version), 0) FROM typedtools_schema", connection);
        object? found = await read.ExecuteScalarAsync().ConfigureAwait(false);
        StoreRules.CheckSchema((int)found!, Version, $"the PostgreSQL database '{connection.Database}'");
        return dataSource;
    }
}
