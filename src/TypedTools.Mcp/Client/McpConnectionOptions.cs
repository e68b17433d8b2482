using Microsoft.Extensions.Logging;
using ModelContextProtocol.Client;

namespace TypedTools.Mcp;

/// <summary>How an <see cref="McpConnection"/> connects, and what it makes of the server's tools.</summary>
public sealed record McpConnectionOptions
{
    /// <summary>What goes before each tool's name. By default it is the connection's name and an underscore.</summary>
    public string? Prefix { get; init; }

    /// <summary>Chooses the tools to offer. It sees each under its prefixed name.</summary>
    public Func<Tool, bool>? Filter { get; init; }

    /// <summary>
    /// Gives a tool limits, approval or another name.
    /// It sees each under its prefixed name, those that appear later too.
    /// </summary>
    public Func<Tool, Tool>? Configure { get; init; }

    /// <summary>How long runs use a list without asking the server again. By default each run asks.</summary>
    public TimeSpan ListLifetime { get; init => field = CheckRange(value); }

    /// <summary>
    /// How long a run waits for a new list before it goes on with the last one. The default is five seconds.
    /// </summary>
    public TimeSpan ListWait { get; init => field = CheckRange(value); } = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Whether the processes that a stdio server starts may outlive it, as a shared daemon or a browser should.
    /// By default they end with the server.
    /// </summary>
    public bool KeepChildProcesses { get; init; }

    /// <summary>The SDK's options for each new session, such as its time-out and an elicitation handler.</summary>
    public McpClientOptions? ClientOptions { get; init; }

    /// <summary>Where failures of the connection, and the SDK's own messages, are logged.</summary>
    public ILoggerFactory? LoggerFactory { get; init; }

    /// <summary>The clock behind <see cref="ListLifetime"/> and <see cref="ListWait"/>.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    private static TimeSpan CheckRange(TimeSpan value)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, TimeSpan.FromMilliseconds(int.MaxValue));
        return value;
    }
}
