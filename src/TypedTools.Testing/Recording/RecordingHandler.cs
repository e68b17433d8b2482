using System.Net;

namespace TypedTools.Testing;

/// <summary>Records HTTP exchanges in a JSON file with keys removed, or replays them from it.</summary>
public sealed class RecordingHandler : DelegatingHandler
{
    private const string ModeVariable = "TYPEDTOOLS_RECORD";

    private readonly Lock _gate = new();
    private readonly List<Exchange> _recorded = [];
    private readonly Lazy<Playback> _playback;
    private readonly string _path;

    /// <summary>Opens a recording. The file is first touched by the first request.</summary>
    /// <param name="path">The file.</param>
    /// <param name="mode">
    /// When null, it records if the variable <c>TYPEDTOOLS_RECORD</c> is <c>1</c> or <c>true</c>,
    /// and replays otherwise.
    /// </param>
    public RecordingHandler(string path, RecordingMode? mode = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        _path = Path.GetFullPath(path);
        _playback = new Lazy<Playback>(() => new Playback(_path));
        Mode = mode ?? ModeFromEnvironment();
    }

    /// <summary>Whether it records or replays.</summary>
    public RecordingMode Mode { get; }

    /// <summary>
    /// Rewrites each URL and body before it is stored or matched,
    /// to remove personal data or values that change from run to run.
    /// </summary>
    public Func<string, string>? Redact { get; set; }

    /// <summary>How many recorded exchanges have not been replayed. Zero while recording.</summary>
    public int Remaining => Mode == RecordingMode.Replay ? _playback.Value.Remaining : 0;

    /// <summary>Makes a registry that sends through this handler. In replay it needs no key.</summary>
    /// <param name="variables">Where keys and base URLs come from. The default is the environment.</param>
    public ProviderRegistry CreateRegistry(Func<string, string?>? variables = null)
    {
        variables ??= Environment.GetEnvironmentVariable;
        var client = new HttpClient(this, disposeHandler: false) { Timeout = Timeout.InfiniteTimeSpan };
        return new ProviderRegistry(client)
        {
            Variables = Mode == RecordingMode.Record ? variables : WithStandInKeys(variables),
        };
    }

    /// <inheritdoc/>
    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(request);
        var scrubber = new Scrubber(request, Redact);
        RecordedRequest asked =
            await RecordedRequest.ReadAsync(request, scrubber, cancellationToken).ConfigureAwait(false);
        if (Mode == RecordingMode.Replay)
        {
            RecordedResponse recorded = _playback.Value.Take(asked);
            return recorded.ToMessage(request);
        }

        lock (_gate)
        {
            // A redirect would take the key to another host.
            InnerHandler ??= new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                UseCookies = false,
                AutomaticDecompression = DecompressionMethods.All,
            };
        }

        using HttpResponseMessage live = await base.SendAsync(request, cancellationToken).ConfigureAwait(false);
        RecordedResponse answer =
            await RecordedResponse.ReadAsync(live, scrubber, cancellationToken).ConfigureAwait(false);
        lock (_gate)
        {
            _recorded.Add(new Exchange(asked, answer));
            RecordingFile.Save(_path, _recorded);
        }

        // The caller gets the stored form, so its next request is the one that a replay will make.
        return answer.ToMessage(request);
    }

    /// <inheritdoc/>
    protected override HttpResponseMessage Send(HttpRequestMessage request, CancellationToken cancellationToken) =>
        throw new NotSupportedException("A recording takes only asynchronous requests. Use SendAsync.");

    private static RecordingMode ModeFromEnvironment()
    {
        string? value = Environment.GetEnvironmentVariable(ModeVariable)?.ToUpperInvariant();
        return value is "1" or "TRUE" ? RecordingMode.Record : RecordingMode.Replay;
    }

    private static Func<string, string?> WithStandInKeys(Func<string, string?> variables) =>
        name => name.EndsWith("_API_KEY", StringComparison.Ordinal) ? "key-for-replay" : variables(name);
}
