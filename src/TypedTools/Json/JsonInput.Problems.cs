using System.Text.RegularExpressions;

namespace TypedTools.CompilerServices;

// A problem is noted by its offset, and its path is worked out from the bytes, so clean input tracks nothing.
public ref partial struct JsonInput
{
    private const int MaxRejectionLength = 300;

    /// <summary>The count of problems, less the one that stands for having stopped.</summary>
    private readonly int ReportedCount => _stopped ? _problemCount - 1 : _problemCount;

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
        // A length limit is how users keep a pattern cheap, so a value that was refused is not matched.
        if (value is null || _problemCount != members.ProblemsBeforeValue)
        {
            return;
        }

        try
        {
            Require(members, pattern.IsMatch(value), expected);
        }
        catch (RegexMatchTimeoutException)
        {
            // Going on would let each further value cost another time-out.
            Report(members.ValueStart, $"expected {expected}, but the check took too long");
            Stop();
        }
    }

    /// <summary>Notes that making the last object or collection threw.</summary>
    internal void ReportRejected(Exception failure)
    {
        Report(_lastContainerStart, InputErrors.Shorten(failure.Message, MaxRejectionLength));
        Stop();
    }

    /// <summary>Says what is wrong, after a failed <see cref="End"/>.</summary>
    internal readonly string Describe(string subject)
    {
        ReadOnlySpan<byte> whole = IsInString ? _outerJson : _json;
        return InputErrors.Describe(subject, whole, _problems, ReportedCount, _stopped);
    }

    /// <summary>Remembers the container that is about to be left, which is to blame if making it throws.</summary>
    private void NoteLastContainer(int start)
    {
        // One that was read out of a string is left with it, so the string stands for it.
        bool isWholeString = _depth - 1 == _stringDepth;
        _lastContainerStart = isWholeString ? _stringStart : start;
    }

    /// <summary>Gives up: every later read finds the end of the input.</summary>
    private void Stop()
    {
        if (!_stopped)
        {
            _problemCount++;
            _stopped = true;
        }

        _position = _json.Length;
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
            AddProblem(_missingPath, $"is required; expected {expected}, got nothing");
            return;
        }

        MoveTo(start);
        ReadOnlySpan<byte> value = TakeValue();
        ReportValue(start, value, expected);
        LeaveString();
    }

    private void ReportValue(int start, scoped ReadOnlySpan<byte> value, string expected) =>
        Report(start, $"expected {expected}, got {InputErrors.Quote(value)}");

    private void Report(int offset, string problem) => AddProblem(PathAt(offset), problem);

    private readonly string PathAt(int offset)
    {
        // A problem that is only counted needs no path.
        if (_stopped || _problemCount >= InputErrors.MaxListed)
        {
            return "";
        }

        string pathOfString = IsInString ? JsonPath.At(_outerJson, _stringStart, prefix: "") : "";
        return JsonPath.At(_json, offset, pathOfString);
    }

    private void AddProblem(string path, string problem)
    {
        if (_stopped)
        {
            return;
        }

        _problemCount++;
        if (_problemCount <= InputErrors.MaxListed)
        {
            _problems ??= [];
            _problems.Add(path.Length == 0 ? problem : $"{path}: {problem}");
        }
        else if (_problemCount >= InputErrors.MaxCounted)
        {
            Stop();
        }
    }
}
