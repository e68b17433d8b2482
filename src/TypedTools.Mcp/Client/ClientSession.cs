using System.Net;
using System.Text.Json;
using ModelContextProtocol;
using ModelContextProtocol.Client;
using ModelContextProtocol.Protocol;

namespace TypedTools.Mcp;

/// <summary>One session with a server, from its handshake to its end.</summary>
internal sealed class ClientSession : IAsyncDisposable
{
    // What servers on the TypeScript and C# SDKs say to a session that they do not know.
    private const McpErrorCode BadSession = (McpErrorCode)(-32000);
    private const McpErrorCode SessionNotFound = (McpErrorCode)(-32001);

    private readonly SupervisedTransport? _ownedTransport;
    private readonly IAsyncDisposable _notices;
    private readonly CancellationTokenSource _closing = new();
    private readonly Task _subscription;
    private int _runningCalls;

    /// <summary>Takes over a client. Without its transport, the client stays the caller's to close.</summary>
    public ClientSession(McpClient client, SupervisedTransport? ownedTransport, Action onToolsChanged)
    {
        Client = client;
        _ownedTransport = ownedTransport;
        _notices = client.RegisterNotificationHandler(NotificationMethods.ToolListChangedNotification, (_, _) =>
        {
            onToolsChanged();
            return default;
        });

        bool announcesChanges = client.ServerCapabilities.Tools?.ListChanged == true;
        bool needsSubscription = McpRevision.IsClientDriven(client) && announcesChanges;
        _subscription = needsSubscription ? SubscribeAsync() : Task.CompletedTask;
    }

    public McpClient Client { get; }

    public bool IsOpen => !_closing.IsCancellationRequested && !Client.Completion.IsCompleted;

    public static async Task<ClientSession> OpenAsync(
        IClientTransport transport,
        McpConnectionOptions options,
        Action onToolsChanged,
        CancellationToken cancellationToken)
    {
        var supervised = new SupervisedTransport(transport, options.KeepChildProcesses);
        try
        {
            McpClient client = await McpClient
                .CreateAsync(supervised.ForSdk, options.ClientOptions, options.LoggerFactory, cancellationToken)
                .ConfigureAwait(false);
            supervised.NoteDescendants();
            return new ClientSession(client, supervised, onToolsChanged);
        }
        catch
        {
            await supervised.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    public async Task<CallToolResult> CallAsync(
        string name,
        Dictionary<string, JsonElement> arguments,
        ToolContext context,
        CancellationToken cancellationToken)
    {
        string id = BridgedCall.NewId();
        var request = new CallToolRequestParams { Name = name, Arguments = arguments };
        ProgressReceiver? progress = context.OnProgress is { } report
            ? new ProgressReceiver(Client, request, id, report)
            : null;
        using var call = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, _closing.Token);
        Interlocked.Increment(ref _runningCalls);
        try
        {
            return await Client.SendRequestAsync<CallToolRequestParams, CallToolResult>(
                RequestMethods.ToolsCall,
                request,
                requestId: new RequestId(id),
                cancellationToken: call.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            // The SDK gives no notice while the request is still being sent, which over HTTP can last until
            // the answer. A second notice does no harm.
            _ = CancelAsync(id);
            throw;
        }
        finally
        {
            Interlocked.Decrement(ref _runningCalls);
            if (progress is not null)
            {
                await progress.FinishAsync(cancellationToken).ConfigureAwait(false);
            }
        }
    }

    /// <summary>
    /// Whether a failure is a reason to replace the session. That ends its calls, so it waits for them:
    /// a server that is shutting down takes no new request, and still answers those that it has.
    /// </summary>
    public bool IsLostTo(Exception failure)
    {
        if (!IsOpen)
        {
            return true;
        }

        bool isIdle = Volatile.Read(ref _runningCalls) == 0;
        return isIdle && SuggestsLostSession(failure);
    }

    /// <summary>
    /// The SDK drops the HTTP status of a refusal whose body is a JSON-RPC error, so only its code is left to go by.
    /// </summary>
    public bool MayBeForgotten(McpProtocolException refusal) =>
        Client.SessionId is not null
        && refusal.ErrorCode is BadSession or SessionNotFound or McpErrorCode.InvalidRequest;

    public async ValueTask DisposeAsync()
    {
        _ownedTransport?.NoteDescendants();
        await _closing.CancelAsync().ConfigureAwait(false);
        await _subscription.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _notices.DisposeAsync().ConfigureAwait(false);
        if (_ownedTransport is not null)
        {
            _ownedTransport.CloseLaunchedInput();

            // A dead server cannot acknowledge the end of its session, and that is no failure to close.
            await Client.DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await _ownedTransport.DisposeAsync().ConfigureAwait(false);
        }
    }

    // A server that is slow or rate limited is kept.
    private bool SuggestsLostSession(Exception failure) => failure switch
    {
        IOException or ObjectDisposedException => true,
        HttpRequestException { StatusCode: null or HttpStatusCode.BadRequest or HttpStatusCode.NotFound } => true,
        McpProtocolException refusal => MayBeForgotten(refusal),

        // After a 404 the SDK cancels its requests, some time before it reports the session's end.
        // A time-out has a cause inside.
        OperationCanceledException { InnerException: not TimeoutException } => true,
        _ => false,
    };

    private async Task CancelAsync(string id)
    {
        Task notice = Client.SendNotificationAsync(
            NotificationMethods.CancelledNotification,
            new CancelledNotificationParams { RequestId = new RequestId(id) },
            cancellationToken: _closing.Token);
        await notice.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    // It lasts as long as the session. If the server turns it down, each run still asks for the list.
    private async Task SubscribeAsync()
    {
        var subscription = new SubscriptionsListenRequestParams { Notifications = new() { ToolsListChanged = true } };
        await Client.SendRequestAsync<SubscriptionsListenRequestParams, EmptyResult>(
            RequestMethods.SubscriptionsListen,
            subscription,
            cancellationToken: _closing.Token).ConfigureAwait(false);
    }
}
