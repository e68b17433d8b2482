using TypedTools;
using TypedTools.Hosting;
using TypedTools.Postgres;
using TypedTools.Redis;
using TypedTools.Sqlite;

namespace WebChat;

/// <summary>The sample's own settings, from appsettings.json, the environment or the command line.</summary>
internal sealed class Settings(IConfiguration configuration)
{
    private static readonly (string Key, string Model)[] ModelsByKey =
    [
        ("OPENAI_API_KEY", "openai/gpt-4o-mini"),
        ("ANTHROPIC_API_KEY", "anthropic/claude-sonnet-4-5"),
        ("GOOGLE_API_KEY", "google/gemini-2.5-flash"),
    ];

    public string Ledger => configuration["Ledger"] ?? "refunds.log";

    /// <summary>The time between the scripted model's words. The shop's delays are multiples of it.</summary>
    public TimeSpan Pace => configuration.GetValue("Pace", TimeSpan.FromMilliseconds(20));

    public ChatThreadOptions? Threads => configuration.GetValue<TimeSpan?>("Lease") is { } lease ? new() { Lease = lease } : null;

    public string StoreName => Store.Name;

    private (string Name, Func<IThreadStore> Open) Store => configuration["Store"]?.Split(':', 2) switch
    {
        ["sqlite", string path] => ("SQLite", () => new SqliteThreadStore(path)),
        ["postgres", string connection] => ("PostgreSQL", () => new PostgresThreadStore(connection)),
        ["redis", string server] => ("Redis", () => new RedisThreadStore(server)),
        _ => throw new InvalidOperationException("The setting Store must be sqlite:<path>, postgres:<connection string> or redis:<host:port>."),
    };

    public IThreadStore OpenStore() => Store.Open();

    /// <summary>Keeps the models that were configured. Otherwise it offers one for each key that is set, or else the script.</summary>
    public void ChooseModel(TypedToolsOptions options)
    {
        if (options.DefaultModel is not null || options.Models.Count > 0)
        {
            return;
        }

        foreach ((_, string model) in ModelsByKey.Where(known => !string.IsNullOrWhiteSpace(configuration[known.Key])))
        {
            options.Models.Add(model);
        }

        if (options.Models.Count == 0)
        {
            IChatModel script = DemoModel.Create(Pace);
            options.ModelFactories["scripted"] = _ => script;
            options.DefaultModel = DemoModel.Name;
        }
    }
}
