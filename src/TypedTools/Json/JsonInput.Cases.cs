namespace TypedTools.CompilerServices;

public ref partial struct JsonInput
{
    // What comes before a discriminator is scanned again for each polymorphic object around it.
    private const int MaxBytesLookedAhead = 8 * MaxBytes;

    /// <summary>Looks ahead for the discriminator of the next object, in any position.</summary>
    /// <param name="discriminator">A shape whose only member is the discriminator.</param>
    /// <param name="cases">Its values.</param>
    /// <param name="whenAbsent">The case of an object without one, or -1 to refuse it.</param>
    /// <returns>The case, or -1 after refusing and skipping the value.</returns>
    public int PeekCase(ObjectShape discriminator, EnumShape cases, int whenAbsent)
    {
        string name = discriminator.Names.Names[0];
        if (!TryReach('{'))
        {
            Refuse(_position, $"an object whose \"{name}\" is one of {cases.Choices}");
            return -1;
        }

        int start = _position;
        int problemsBefore = _problemCount;
        int found = whenAbsent;
        Enter();
        if (TrySeekMember(discriminator.Names, index: 0))
        {
            found = (int)ReadEnum(cases);
        }
        else if (whenAbsent < 0)
        {
            string path = JsonPath.Join(PathAt(start), name);
            AddProblem(path, $"is required; expected one of {cases.Choices}, got nothing");
        }

        ChargeLookAhead(start, name);
        _depth--;
        MoveTo(start);
        if (_problemCount == problemsBefore && !_stopped)
        {
            return found;
        }

        SkipValue();
        LeaveString();
        return -1;
    }

    private void ChargeLookAhead(int objectStart, string discriminator)
    {
        if (_stopped)
        {
            return;
        }

        _bytesLookedAhead += _position - objectStart;
        if (_bytesLookedAhead > MaxBytesLookedAhead)
        {
            Report(objectStart, $"expected \"{discriminator}\" as the first key, in JSON that is this large and deep");
            Stop();
        }
    }
}
