using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using ModelContextProtocol.Client;

namespace TypedTools.Mcp;

/// <summary>
/// The tools of one MCP server. It follows changes to the list, and opens a new session when one is lost.
/// It is safe to share.
/// </summary>
public sealed partial class McpConnection : IToolSource, IAsyncDisposable
{
    private readonly Func<IClientTransport>? _newTransport;
    private readonly McpConnectionOptions _options;
    private readonly ILogger _logger;
    private readonly ToolImporter _importer;
    private readonly CancellationTokenSource _closing = new();
    private readonly Lock _gate = new();
    private volatile ClientSession? _session;
    private volatile ToolSet _tools = new();
    private volatile Exception? _error;
    private Task? _closed;

    internal McpConnection(string name, Func<IClientTransport>? transport, McpConnectionOptions? options)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
        _newTransport = transport;
        _options = options ?? new McpConnectionOptions();
        _logger = (_options.LoggerFactory ?? NullLoggerFactory.Instance).CreateLogger<McpConnection>();
        _importer = new ToolImporter(name, _options, _logger, HandlerFor);
    }

    /// <summary>The name that the application gave the server.</summary>
    public string Name { get; }

    /// <summary>
    /// The tools as last listed. Each keeps working across a reconnect. A closed connection has none.
    /// </summary>
    public ToolSet Tools => IsClosed ? new() : _tools;

    /// <summary>The entries of the last list that could not be made into tools.</summary>
    public IReadOnlyList<McpSkippedTool> SkippedTools => _importer.Skipped;

    /// <summary>Whether there is a session that is not known to have ended.</summary>
    public bool IsConnected => !IsClosed && _session is { IsOpen: true };

    /// <summary>
    /// Why the server last failed to connect, list or answer, or null if it has listed its tools since.
    /// </summary>
    public Exception? Error => _error;

    /// <summary>
    /// The SDK's client for the present session, for prompts and resources.
    /// It is null without a session, and a reconnect replaces it.
    /// </summary>
    public McpClient? Client => _session?.Client;

    internal bool IsClosed => _closing.IsCancellationRequested;

    /// <summary>Connects to a server and lists its tools.</summary>
    /// <param name="name">What the tools are prefixed with, and what errors call the server.</param>
    /// <param name="transport">Makes a new transport for each session. The connection disposes it.</param>
    /// <param name="options">Filters, limits and approval.</param>
    /// <param name="cancellationToken">Ends the attempt.</param>
    /// <exception cref="IOException">
    /// The server could not be reached or listed. The inner exception is the SDK's.
    /// </exception>
    public static Task<McpConnection> ConnectAsync(
        string name,
        Func<IClientTransport> transport,
        McpConnectionOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(transport);
        return new McpConnection(name, transport, options).StartAsync(cancellationToken);
    }

    /// <summary>
    /// Lists the tools of a client that the caller owns. The connection neither replaces nor disposes it.
    /// </summary>
    /// <exception cref="IOException">The tools could not be listed.</exception>
    public static Task<McpConnection> AttachAsync(
        string name,
        McpClient client,
        McpConnectionOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(client);
        var connection = new McpConnection(name, transport: null, options);
        connection._session = new ClientSession(client, ownedTransport: null, connection.OnToolsChanged);
        return connection.StartAsync(cancellationToken);
    }

    /// <summary>
    /// Ends the session, opens a new one and lists the tools again. Around the caller's own client, it only lists them.
    /// </summary>
    /// <exception cref="IOException">The server could not be reached or listed. The last list stays.</exception>
    public async Task ReconnectAsync(CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(IsClosed, this);
        Exception? failure = await TryReconnectAsync(cancellationToken).ConfigureAwait(false);
        if (failure is not null)
        {
            string reason = Describe(failure);
            throw new IOException($"The {this} could not be reached or listed: {reason}", failure);
        }
    }

    /// <summary>
    /// Asks the server for its tools.
    /// If it is down or slow, the last list is returned and <see cref="Error"/> says why.
    /// </summary>
    public async ValueTask<IReadOnlyList<Tool>> GetToolsAsync(CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(IsClosed, this);
        return await ReadToolsAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Ends the session, and with it a server process that the transport started.</summary>
    public ValueTask DisposeAsync()
    {
        lock (_gate)
        {
            if (_closed is null)
            {
                Task cancelling = _closing.CancelAsync();
                _closed = CloseAsync(cancelling, _refresh);
            }

            return new ValueTask(_closed);
        }
    }

    /// <inheritdoc/>
    public override string ToString() => $"MCP server '{Name}'";

    // The SDK's own words can be as bare as "Failed to connect transport."
    private static string Describe(Exception failure)
    {
        string cause = failure.GetBaseException().Message;
        bool statesCause = failure.Message.Contains(cause, StringComparison.Ordinal);
        return statesCause ? failure.Message : $"{failure.Message} {cause}";
    }

    private ToolHandler HandlerFor(string tool) =>
        (arguments, context, cancellationToken) => CallAsync(tool, arguments, context, cancellationToken);

    private async Task<McpConnection> StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            await ReconnectAsync(cancellationToken).ConfigureAwait(false);
            return this;
        }
        catch
        {
            await DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    private async Task CloseAsync(Task cancelling, Task refresh)
    {
        await Task.WhenAll(cancelling, refresh)
            .ConfigureAwait(ConfigureAwaitOptions.ForceYielding | ConfigureAwaitOptions.SuppressThrowing);
        await EndSessionAsync().ConfigureAwait(false);
    }

    private ValueTask EndSessionAsync()
    {
        ClientSession? session = Interlocked.Exchange(ref _session, null);
        return session is null ? ValueTask.CompletedTask : session.DisposeAsync();
    }
}
