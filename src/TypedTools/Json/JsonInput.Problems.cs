using System.Text.RegularExpressions;

namespace TypedTools.CompilerServices;

// A problem is noted by its offset, and its path is worked out from the bytes, so clean input tracks nothing.
public ref partial struct JsonInput
{
    /// <summary>Refuses the member that was just read unless it meets a constraint.</summary>
    public void Require(scoped in ObjectCursor members, bool isMet, string expected)
    {
        if (!isMet && _problemCount == members.ProblemsBeforeValue)
        {
            ReportValue(members.ValueStart, _json[members.ValueStart.._position], expected);
        }
    }

    /// <summary>Refuses the member that was just read unless it is null or matches.</summary>
    public void RequireMatch(scoped in ObjectCursor members, string? value, Regex pattern, string expected)
    {
        try
        {
            // A length limit is how users keep a pattern cheap, so a value that was refused is not matched.
            Require(members, value is null || _problemCount != members.ProblemsBeforeValue || pattern.IsMatch(value), expected);
        }
        catch (RegexMatchTimeoutException)
        {
            // Going on would let each further value cost another time-out.
            Report(members.ValueStart, $"expected {expected}, but the check took too long");
            Stop();
        }
    }

    /// <summary>Notes that the constructor or a setter of the last object threw.</summary>
    internal void ReportRejected(Exception failure)
    {
        Report(_lastObjectStart, InputErrors.Shorten(failure.Message, 300));
        Stop();
    }

    /// <summary>Says what is wrong, after a failed <see cref="End"/>.</summary>
    internal readonly string Describe(string subject) => InputErrors.Describe(subject, _unwrappedAt < 0 ? _json : _outer, _problems, _problemCount - (_stopped ? 1 : 0), _stopped);

    /// <summary>Gives up: every later read finds the end of the input.</summary>
    private bool Stop()
    {
        _problemCount += _stopped ? 0 : 1;
        _stopped = true;
        _position = _json.Length;
        return false;
    }

    /// <summary>Refuses and skips the value at <paramref name="start"/>.</summary>
    private T Refuse<T>(int start, string expected)
    {
        Refuse(start, expected);
        return default!;
    }

    private void Refuse(int start, string expected)
    {
        if (_missingPath is not null)
        {
            Add(_missingPath, $"is required; expected {expected}, got nothing");
            return;
        }

        Rewind(start);
        ReportValue(start, TakeValue(), expected);
        LeaveString();
    }

    private void ReportValue(int start, scoped ReadOnlySpan<byte> value, string expected) => Report(start, $"expected {expected}, got {InputErrors.Quote(value)}");

    private void Report(int offset, string problem) => Add(PathAt(offset), problem);

    private readonly string PathAt(int offset) =>
        _stopped || _problemCount >= InputErrors.MaxListed ? "" : JsonPath.At(_json, offset, _unwrappedAt < 0 ? "" : JsonPath.At(_outer, _outerStart, ""));

    private void Add(string path, string problem)
    {
        if (_stopped)
        {
            return;
        }

        if (++_problemCount <= InputErrors.MaxListed)
        {
            (_problems ??= []).Add(path.Length == 0 ? problem : $"{path}: {problem}");
        }
        else if (_problemCount >= InputErrors.MaxCounted)
        {
            Stop();
        }
    }
}
