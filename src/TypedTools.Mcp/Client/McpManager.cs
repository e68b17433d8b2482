using ModelContextProtocol.Client;

namespace TypedTools.Mcp;

/// <summary>
/// Several MCP servers as one source of tools. A server that is down fails only its own tools. It is safe to share.
/// </summary>
public sealed class McpManager : IToolSource, IAsyncDisposable
{
    private readonly Lock _gate = new();
    private readonly List<McpConnection> _connections = [];
    private bool _disposed;

    /// <summary>The servers that have not been closed, in the order in which they were added.</summary>
    public IReadOnlyList<McpConnection> Connections
    {
        get
        {
            lock (_gate)
            {
                _connections.RemoveAll(connection => connection.IsClosed);
                return [.. _connections];
            }
        }
    }

    /// <summary>The server with this name.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public McpConnection this[string name] => Connections.FirstOrDefault(connection => connection.Name == name)
        ?? throw new KeyNotFoundException($"There is no server named '{name}' among the {this}.");

    /// <summary>
    /// Adds a server and tries to connect.
    /// One that fails is kept, with its <see cref="McpConnection.Error"/>, and later runs try it again.
    /// </summary>
    /// <inheritdoc cref="McpConnection.ConnectAsync" path="/param"/>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public async Task<McpConnection> AddAsync(
        string name,
        Func<IClientTransport> transport,
        McpConnectionOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(transport);
        var connection = new McpConnection(name, transport, options);
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            if (Connections.Any(other => other.Name == name))
            {
                throw new ArgumentException($"There is already an MCP server named '{name}'.", nameof(name));
            }

            _connections.Add(connection);
        }

        try
        {
            await connection.TryReconnectAsync(cancellationToken).ConfigureAwait(false);
            return connection;
        }
        catch (OperationCanceledException)
        {
            await connection.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>Reconnects one server.</summary>
    /// <exception cref="IOException">It could not be reached or listed.</exception>
    public Task ReconnectAsync(string name, CancellationToken cancellationToken = default) =>
        this[name].ReconnectAsync(cancellationToken);

    /// <summary>
    /// Reconnects all servers at once.
    /// One that fails has its <see cref="McpConnection.Error"/> set, and nothing is thrown.
    /// </summary>
    public Task ReconnectAsync(CancellationToken cancellationToken = default) =>
        Task.WhenAll(Connections.Select(connection => connection.TryReconnectAsync(cancellationToken)));

    /// <summary>Closes one server and removes it.</summary>
    public Task CloseAsync(string name) => this[name].DisposeAsync().AsTask();

    /// <summary>Closes all servers and removes them. More can be added afterwards.</summary>
    public Task CloseAsync() => Task.WhenAll(Connections.Select(connection => connection.DisposeAsync().AsTask()));

    /// <summary>Asks all servers for their tools at once.</summary>
    /// <exception cref="InvalidOperationException">Two servers offer the same name.</exception>
    public async ValueTask<IReadOnlyList<Tool>> GetToolsAsync(CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        IReadOnlyList<McpConnection> connections = Connections;
        IEnumerable<Task<ToolSet>> listing =
            connections.Select(connection => connection.ReadToolsAsync(cancellationToken).AsTask());
        ToolSet[] lists = await Task.WhenAll(listing).ConfigureAwait(false);
        RefuseSharedNames(connections, lists);
        return [.. lists.SelectMany(tools => tools)];
    }

    /// <summary>Closes all servers.</summary>
    public ValueTask DisposeAsync()
    {
        lock (_gate)
        {
            _disposed = true;
        }

        return new ValueTask(CloseAsync());
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string names = string.Join(", ", Connections.Select(connection => connection.Name));
        return $"MCP servers [{names}]";
    }

    private static void RefuseSharedNames(IReadOnlyList<McpConnection> connections, ToolSet[] lists)
    {
        Dictionary<string, McpConnection> owners = [];
        foreach ((McpConnection connection, ToolSet tools) in connections.Zip(lists))
        {
            foreach (Tool tool in tools)
            {
                if (owners.TryGetValue(tool.Name, out McpConnection? owner))
                {
                    throw new InvalidOperationException(
                        $"The {owner} and the {connection} both offer a tool named '{tool.Name}'. "
                        + "Give one another Prefix, or filter it out.");
                }

                owners.Add(tool.Name, connection);
            }
        }
    }
}
