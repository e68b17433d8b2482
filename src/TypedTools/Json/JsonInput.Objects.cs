using System.Runtime.CompilerServices;
using Presence = TypedTools.CompilerServices.ObjectShape.Presence;
using Stage = TypedTools.CompilerServices.ObjectCursor.Stage;

namespace TypedTools.CompilerServices;

public ref partial struct JsonInput
{
    /// <summary>Starts to read an object.</summary>
    public ObjectCursor BeginObject(ObjectShape shape)
    {
        var members = new ObjectCursor(shape, ReportedCount);
        if (!TryReach('{'))
        {
            Refuse(_position, "an object");
            return members;
        }

        members.Start = _position;
        Enter();
        members.At = IsTooDeep ? Stage.Done : Stage.First;
        return members;
    }

    /// <summary>
    /// Moves to the value of the next member, which the caller must read. Required members that are absent come last.
    /// </summary>
    public bool NextMember(scoped ref ObjectCursor members)
    {
        while (members.At is Stage.First or Stage.Later)
        {
            if (Peek() == '}')
            {
                _position++;
                members.ValueStart = _position;
                members.At = Stage.Missing;
                members.Index = -1;
                break;
            }

            if (members.At == Stage.Later)
            {
                if (!Expect(','))
                {
                    return false;
                }
            }

            members.At = Stage.Later;
            int nameStart = MoveToValue();

            // Models mostly keep to the schema's order.
            int index = ReadLikelyName(members.Shape.Names, likely: members.Index + 1);
            if (!Expect(':'))
            {
                return false;
            }

            if (index < 0)
            {
                SkipUnknown(members.Shape, nameStart);
                continue;
            }

            if (!members.TryMarkSeen(index))
            {
                SkipRepeat(members, index, nameStart);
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
                SkipValue();
                continue;
            }
            else if (presence == Presence.Defaulted)
            {
                if (ReadNull())
                {
                    members.MarkNull(index);
                    continue;
                }
            }

            members.ValueStart = MoveToValue();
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

    /// <summary>
    /// Refuses the object that was just read, for lack of a member that turned out to have no initial value.
    /// </summary>
    public void RefuseMissing<T>(string name, ValueReader<T> read)
    {
        int end = _position;
        _missingPath = JsonPath.Join(PathAt(_lastContainerStart), name);
        _position = _json.Length;
        _ = read(ref this);
        _missingPath = null;
        MoveTo(end);
    }

    private void Close(scoped ref ObjectCursor members)
    {
        members.At = Stage.Done;
        NoteLastContainer(members.Start);
        Leave();
    }

    private bool NextMissing(scoped ref ObjectCursor members)
    {
        Presence[] presences = members.Shape.Presences;
        for (members.Index++; members.Index < presences.Length; members.Index++)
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
        MoveTo(members.ValueStart);
        Close(ref members);
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadLikelyName(NameTable names, int likely)
    {
        byte[][] quoted = names.Quoted;
        if ((uint)likely < (uint)quoted.Length)
        {
            if (TryTake(quoted[likely]))
            {
                return likely;
            }
        }

        return ReadName(names);
    }

    /// <summary>Takes a key and returns the index of the member that it means, or -1.</summary>
    private int ReadName(NameTable names)
    {
        int index = names.FindAtStart(_json[_position..]);
        if (index >= 0)
        {
            _position += names.Quoted[index].Length;
            return index;
        }

        if (Peek() != '"')
        {
            Stop();
            return -1;
        }

        int start = _position;
        if (TryText(out ReadOnlySpan<byte> text))
        {
            return names.Find(text);
        }

        // Each such name costs an exception, and a look ahead would not count them.
        Report(start, "expected a name without unpaired surrogates");
        Stop();
        return -1;
    }

    /// <summary>From just inside an object, moves to the value of the first key that means a member.</summary>
    private bool TrySeekMember(NameTable names, int index)
    {
        for (bool isFirst = true; NextItem('}', isFirst); isFirst = false)
        {
            SkipSpace();
            int found = ReadName(names);
            bool hasValue = Expect(':');
            if (hasValue && found == index)
            {
                return true;
            }

            SkipValue();
        }

        return false;
    }

    private void SkipUnknown(ObjectShape shape, int nameStart)
    {
        SkipValue();
        Report(nameStart, $"unknown name; {shape.DescribeNames()}");
    }
}
