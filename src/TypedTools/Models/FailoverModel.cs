namespace TypedTools;

/// <summary>
/// Asks each of several models in turn until one answers. It never moves on after output has reached the caller.
/// </summary>
public sealed class FailoverModel : IChatModel
{
    internal const char NameSeparator = '|';

    private readonly IChatModel[] _models;

    /// <summary>Makes a model from candidates, in the order of preference.</summary>
    /// <exception cref="ArgumentException">There is no model, or one is null.</exception>
    public FailoverModel(params IEnumerable<IChatModel> models)
    {
        ArgumentNullException.ThrowIfNull(models);
        _models = [.. models];
        if (_models.Length == 0 || Array.Exists(_models, model => model is null))
        {
            throw new ArgumentException("Failover needs at least one model, and none may be null.", nameof(models));
        }
    }

    /// <summary>The candidates, in order.</summary>
    public IReadOnlyList<IChatModel> Models => _models;

    /// <summary>
    /// The candidates' names, joined by <c>|</c>. A run's middleware sees each candidate under its own name.
    /// </summary>
    public string Name => field ??= string.Join(NameSeparator, Array.ConvertAll(_models, model => model.Name));

    /// <inheritdoc/>
    public async ValueTask<ModelReply> GenerateAsync(
        ModelRequest request,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        OutputWatch? output = null;
        if (request.OnDelta is not null)
        {
            output = new OutputWatch(request.OnDelta);
            request = request with { OnDelta = output.PassAsync };
        }

        List<ProviderException>? failures = null;
        foreach (IChatModel model in _models)
        {
            cancellationToken.ThrowIfCancellationRequested();
            try
            {
                return await model.GenerateAsync(request, cancellationToken).ConfigureAwait(false);
            }
            catch (ProviderException failure) when (_models.Length > 1 && output?.HasStarted != true)
            {
                failures ??= [];
                failures.Add(failure);
            }
        }

        throw AllFailed(failures!);
    }

    private static IReadOnlyList<Media> FirstRefusedMedia(List<ProviderException> failures) =>
        failures.Find(failure => failure.RefusedMedia.Count > 0)?.RefusedMedia ?? [];

    private ProviderException AllFailed(List<ProviderException> failures)
    {
        // If any candidate may answer later, so may the whole.
        ProviderException chief = failures.FindLast(failure => failure.IsTransient) ?? failures[^1];
        string message = "Every model failed.";
        for (int i = 0; i < failures.Count; i++)
        {
            message += $"\n{_models[i].Name}: {failures[i].Message}";
        }

        return new ProviderException(message, new AggregateException(failures))
        {
            Kind = chief.Kind,
            Provider = chief.Provider,
            StatusCode = chief.StatusCode,
            ProviderMessage = chief.ProviderMessage,
            Code = chief.Code,
            RetryAfter = chief.RetryAfter,
            RefusedMedia = chief.IsTransient ? [] : FirstRefusedMedia(failures),
        };
    }
}
