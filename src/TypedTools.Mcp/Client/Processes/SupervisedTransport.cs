using System.ComponentModel;
using System.Diagnostics;
using ModelContextProtocol.Client;
using ModelContextProtocol.Protocol;

namespace TypedTools.Mcp;

/// <summary>
/// One session's transport, and the end of any processes that it starts. The SDK kills a server's children only
/// if it has to kill the server, and does not notice that a server is gone while a child holds its pipes.
/// </summary>
internal sealed class SupervisedTransport(IClientTransport inner, bool keepsChildren)
    : IClientTransport, IAsyncDisposable
{
    private static readonly TimeSpan InputCheckInterval = TimeSpan.FromMilliseconds(250);

    private readonly string _mark = $"TYPEDTOOLS_MCP_{Guid.NewGuid():N}";
    private readonly TaskCompletionSource _exited = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _disposing = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private IProcessFamily? _family;
    private Task _supervision = Task.CompletedTask;
    private volatile ServerInput? _launchedInput;

    public string Name => inner.Name;

    /// <summary>What to give the SDK. It treats its HTTP transport specially, and leaves children alone.</summary>
    public IClientTransport ForSdk => keepsChildren || inner is HttpClientTransport ? inner : this;

    public async Task<ITransport> ConnectAsync(CancellationToken cancellationToken = default)
    {
        IClientTransport marked = inner is StdioClientTransport stdio
            ? StdioInternals.WithVariable(stdio, _mark)
            : inner;
        ITransport session = await marked.ConnectAsync(cancellationToken).ConfigureAwait(false);
        if (StdioInternals.FindProcess(session) is { } server)
        {
            int? serverId = WatchExit(server);
            _family = OperatingSystem.IsWindows() ? new WindowsJob(server) : new UnixFamily(serverId, _mark);
            HostExit.Add(this, session);
            _supervision = EndAfterServerAsync(_family, server, session);
        }

        return session;
    }

    /// <summary>Notes the server's descendants while they can still be known by their parents.</summary>
    public void NoteDescendants() => _family?.NoteMembers();

    /// <summary>Asks a launched server to exit. The SDK closes the input only of a command that still runs.</summary>
    public void CloseLaunchedInput() => _launchedInput?.Close();

    /// <summary>Ends a session that nobody has disposed of. The server still gets its time to exit.</summary>
    public async Task EndAsync(ITransport session)
    {
        NoteDescendants();
        CloseLaunchedInput();
        await session.DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _disposing.TrySetResult();
        await _supervision.ConfigureAwait(false);
    }

    /// <summary>Follows the disposal of the client, or its failure to connect.</summary>
    public async ValueTask DisposeAsync()
    {
        _disposing.TrySetResult();
        await _supervision.ConfigureAwait(false);
        if (inner is IAsyncDisposable disposable)
        {
            await disposable.DisposeAsync().ConfigureAwait(false);
        }
    }

    private static bool ExitedCleanly(Process process)
    {
        try
        {
            return process.ExitCode == 0;
        }
        catch (InvalidOperationException)
        {
            // The SDK has ended the session and disposed of it.
            return false;
        }
    }

    // Its process is unknown, but it holds the input for as long as it lives.
    private static async Task WaitForLaunchedServerAsync(ServerInput input, Task sessionEnded)
    {
        while (!sessionEnded.IsCompleted && !input.HasLostItsReaders())
        {
            await Task.WhenAny(sessionEnded, Task.Delay(InputCheckInterval)).ConfigureAwait(false);
        }
    }

    /// <summary>Returns the server's id, or null if it has exited.</summary>
    private int? WatchExit(Process server)
    {
        try
        {
            server.Exited += (_, _) => _exited.TrySetResult();
            server.EnableRaisingEvents = true;
            return server.HasExited ? null : server.Id;
        }
        catch (Exception failure) when (failure is InvalidOperationException or Win32Exception)
        {
            // The SDK has already disposed of it.
            return null;
        }
    }

    private async Task EndAfterServerAsync(IProcessFamily family, Process server, ITransport session)
    {
        await WaitForServerAsync(server, session).ConfigureAwait(false);
        await family.EndAsync().ConfigureAwait(false);
        HostExit.Remove(this);
    }

    private async Task WaitForServerAsync(Process command, ITransport session)
    {
        var input = new ServerInput(command);
        Task sessionEnded = Task.WhenAny(session.MessageReader.Completion, _disposing.Task);
        await Task.WhenAny(_exited.Task, sessionEnded).ConfigureAwait(false);

        bool wasAskedToExit = input.IsClosed;
        bool mayBeLauncher = !wasAskedToExit && ExitedCleanly(command);
        if (mayBeLauncher)
        {
            _launchedInput = input;
            await WaitForLaunchedServerAsync(input, sessionEnded).ConfigureAwait(false);
        }
    }
}
