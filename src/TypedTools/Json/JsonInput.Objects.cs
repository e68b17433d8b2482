using System.Text.Json;
using Presence = TypedTools.CompilerServices.ObjectShape.Presence;
using Stage = TypedTools.CompilerServices.ObjectCursor.Stage;

namespace TypedTools.CompilerServices;

public ref partial struct JsonInput
{
    // Each repeated key costs another scan of its object, so the sum of those scans is capped.
    private const int MaxRescanned = 2 * MaxBytes;

    // What comes before a discriminator is scanned again for each polymorphic object around it.
    private const int MaxLookedAhead = 8 * MaxBytes;

    /// <summary>Starts to read an object.</summary>
    public ObjectCursor BeginObject(ObjectShape shape)
    {
        var members = new ObjectCursor(shape, _problemCount - (_stopped ? 1 : 0));
        if (Reach('{'))
        {
            members.Start = _position;
            members.At = Enter() ? Stage.First : Stage.Done;
        }
        else
        {
            Refuse(_position, "an object");
        }

        return members;
    }

    /// <summary>Moves to the value of the next member, which the caller must read. Required members that are absent come last.</summary>
    public bool NextMember(scoped ref ObjectCursor members)
    {
        while (members.At is Stage.First or Stage.Later)
        {
            if (Peek() == '}')
            {
                members.ValueStart = ++_position;
                members.At = Stage.Missing;
                members.Index = -1;
                break;
            }

            if (members.At == Stage.Later && !Expect(','))
            {
                return false;
            }

            members.At = Stage.Later;
            int nameStart = ValueStart();

            // Models mostly keep to the schema's order.
            byte[][] names = members.Shape.Names.Quoted;
            int index = members.Index + 1;
            if ((uint)index >= (uint)names.Length || !Take(names[index]))
            {
                index = ReadName(members.Shape.Names);
            }

            if (!Expect(':'))
            {
                return false;
            }

            if (index < 0 || !members.See(index))
            {
                SkipStray(ref members, index, nameStart);
                continue;
            }

            members.Index = index;
            Presence presence = members.Shape.Presences[index];
            if (presence == Presence.Required)
            {
                members.RequiredLeft--;
            }
            else if (presence == Presence.Ignored)
            {
                _ = TakeValue();
                continue;
            }
            else if (presence == Presence.Defaulted && ReadNull())
            {
                members.SeeNull(index);
                continue;
            }

            members.ValueStart = ValueStart();
            members.ProblemsBeforeValue = _problemCount;
            return true;
        }

        if (members.At == Stage.Done)
        {
            return false;
        }

        if (members.RequiredLeft > 0 || _missingPath is not null)
        {
            return NextMissing(ref members);
        }

        Close(ref members);
        return false;
    }

    /// <summary>Whether the object had no problem, so that it can be made.</summary>
    public readonly bool IsSound(scoped in ObjectCursor members) => _problemCount == members.ProblemsBefore;

    /// <summary>Refuses the object that was just read, for lack of a member that turned out to have no initial value.</summary>
    public void RefuseMissing<T>(string name, ValueReader<T> read)
    {
        int end = _position;
        _missingPath = JsonPath.Join(PathAt(_lastObjectStart), name);
        _position = _json.Length;
        _ = read(ref this);
        _missingPath = null;
        Rewind(end);
    }

    /// <summary>Looks ahead for the discriminator of the next object, in any position.</summary>
    /// <param name="discriminator">A shape whose only member is the discriminator.</param>
    /// <param name="cases">Its values.</param>
    /// <param name="whenAbsent">The case of an object without one, or -1 to refuse it.</param>
    /// <returns>The case, or -1 after refusing and skipping the value.</returns>
    public int PeekCase(ObjectShape discriminator, EnumShape cases, int whenAbsent)
    {
        string name = discriminator.Names.Names[0];
        if (!Reach('{'))
        {
            Refuse(_position, $"an object whose \"{name}\" is one of {cases.Choices}");
            return -1;
        }

        int start = _position;
        int problems = _problemCount;
        int found = whenAbsent;
        if (Enter() && SeekMember(discriminator.Names, 0))
        {
            found = (int)ReadEnum(cases);
        }
        else if (whenAbsent < 0)
        {
            Add(JsonPath.Join(PathAt(start), name), $"is required; expected one of {cases.Choices}, got nothing");
        }

        _lookedAhead += _stopped ? 0 : _position - start;
        if (_lookedAhead > MaxLookedAhead)
        {
            Report(start, $"expected \"{name}\" as the first key, in JSON that is this large and deep");
            Stop();
        }

        _depth--;
        Rewind(start);
        if (_problemCount == problems && !_stopped)
        {
            return found;
        }

        _ = TakeValue();
        LeaveString();
        return -1;
    }

    private static bool AreEqual(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        try
        {
            return first.SequenceEqual(second) || JsonElement.DeepEquals(JsonElement.Parse(first, FreeForm), JsonElement.Parse(second, FreeForm));
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or ArgumentException)
        {
            return false;
        }
    }

    private void Close(scoped ref ObjectCursor members)
    {
        members.At = Stage.Done;

        // An object that was read out of a string is left with it, so the string stands for it.
        _lastObjectStart = _depth - 1 == _unwrappedAt ? _outerStart : members.Start;
        Leave();
    }

    private bool NextMissing(scoped ref ObjectCursor members)
    {
        Presence[] presences = members.Shape.Presences;
        while (++members.Index < presences.Length)
        {
            if (presences[members.Index] == Presence.Required && !members.Has(members.Index))
            {
                _missingPath = JsonPath.Join(PathAt(members.Start), members.Shape.Names.Names[members.Index]);
                _position = _json.Length;
                members.ProblemsBeforeValue = -1;
                return true;
            }
        }

        _missingPath = null;
        Rewind(members.ValueStart);
        Close(ref members);
        return false;
    }

    private int ReadName(NameTable names)
    {
        int index = names.FindAtStart(_json[_position..]);
        if (index >= 0)
        {
            _position += names.Quoted[index].Length;
            return index;
        }

        int start = ValueStart();
        if ((Peek() == '"' || Stop()) && TryText(out ReadOnlySpan<byte> text))
        {
            return names.Find(text);
        }

        // Each such name costs an exception, and a look ahead would not count them.
        Report(start, "expected a name without unpaired surrogates");
        Stop();
        return -1;
    }

    /// <summary>From just inside an object, moves to the value of the first key that means a member.</summary>
    private bool SeekMember(NameTable names, int index)
    {
        for (bool isFirst = true; NextItem('}', isFirst); isFirst = false)
        {
            _ = Peek();
            bool isFound = ReadName(names) == index;
            if (Expect(':') && isFound)
            {
                return true;
            }

            _ = TakeValue();
        }

        return false;
    }

    /// <summary>Skips the value of an unknown or repeated key.</summary>
    private void SkipStray(scoped ref ObjectCursor members, int index, int nameStart)
    {
        ReadOnlySpan<byte> value = TakeValue();
        if (index < 0)
        {
            Report(nameStart, $"unknown name; {members.Shape.DescribeNames()}");
        }
        else if (MayRepeat(members.Start, nameStart))
        {
            int end = _position;
            Rewind(members.Start + 1);
            _ = SeekMember(members.Shape.Names, index);
            CompareRepeat(nameStart, value, end);
        }
    }

    private bool MayRepeat(int objectStart, int nameStart)
    {
        _rescanned += _position - objectStart;
        if (_rescanned > MaxRescanned)
        {
            Report(nameStart, "is given more than once");
            return Stop();
        }

        return !_stopped;
    }

    /// <summary>Compares the value of a repeated key with the first one, which comes next, and moves on to <paramref name="end"/>.</summary>
    private void CompareRepeat(int nameStart, scoped ReadOnlySpan<byte> repeat, int end)
    {
        ReadOnlySpan<byte> first = TakeValue();
        if (!_stopped && !AreEqual(first, repeat))
        {
            Report(nameStart, $"is given twice with different values, {InputErrors.Quote(first)} and {InputErrors.Quote(repeat)}");
        }

        Rewind(end);
    }
}
