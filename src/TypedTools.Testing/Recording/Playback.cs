namespace TypedTools.Testing;

/// <summary>
/// Hands out each recorded answer once. Requests match by content, so concurrent ones may come in any order.
/// </summary>
internal sealed class Playback
{
    private const int DifferencesShown = 8;

    private readonly Lock _gate = new();
    private readonly string _path;
    private readonly List<Exchange> _all;
    private readonly List<Exchange> _unused;
    private string? _firstMiss;

    public Playback(string path)
    {
        _path = path;
        _all = RecordingFile.Load(path);
        _unused = [.. _all];
    }

    public int Remaining => _unused.Count;

    public RecordedResponse Take(RecordedRequest request)
    {
        lock (_gate)
        {
            int index = _unused.FindIndex(exchange => request.Matches(exchange.Request));
            if (index < 0)
            {
                string miss = $"no answer for {request.Method} {request.Url}. {Explain(request)}";
                _firstMiss ??= miss;

                // A run survives a miss in a sub-agent, and its next request then differs for that reason alone.
                string earlier = _firstMiss == miss ? "" : $"\nBefore that, it had {_firstMiss}";
                throw new ReplayException($"The recording '{_path}' has {miss}{earlier}\n{RecordingFile.HowToRecord}");
            }

            RecordedResponse response = _unused[index].Response;
            _unused.RemoveAt(index);
            return response;
        }
    }

    private string Explain(RecordedRequest request)
    {
        if (_all.Exists(exchange => request.Matches(exchange.Request)))
        {
            return "The same request is there, but its answer has been used.";
        }

        Exchange? nearest = _unused.MinBy(exchange => request.DifferencesFrom(exchange.Request).Count());
        if (nearest is null)
        {
            return $"It holds {_all.Count} exchanges, and all have been used.";
        }

        string[] differences = [.. request.DifferencesFrom(nearest.Request)];
        string shown = string.Join("\n  ", differences.Take(DifferencesShown));
        int hidden = differences.Length - DifferencesShown;
        string rest = hidden > 0 ? $"\n  and {hidden} more" : "";
        int number = _all.IndexOf(nearest) + 1;
        return $"It differs from the nearest one, exchange {number}, at:\n  {shown}{rest}";
    }
}
