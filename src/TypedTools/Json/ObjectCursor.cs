using System.ComponentModel;

namespace TypedTools.CompilerServices;

/// <summary>For generated code: how far the reading of one object has come.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct ObjectCursor
{
    private MemberSet _seen;
    private MemberSet _nulls;

    internal ObjectCursor(ObjectShape shape, int problemsBefore)
    {
        Shape = shape;
        ProblemsBefore = problemsBefore;
        RequiredLeft = shape.RequiredCount;
        Index = -1;
    }

    internal enum Stage : byte
    {
        Done,
        First,
        Later,
        Missing,
    }

    /// <summary>The number of the member whose value comes next.</summary>
    public int Index { get; internal set; }

    internal ObjectShape Shape { get; }

    internal int ProblemsBefore { get; }

    internal Stage At { get; set; }

    internal int Start { get; set; }

    internal int RequiredLeft { get; set; }

    internal int ValueStart { get; set; }

    internal int ProblemsBeforeValue { get; set; }

    /// <summary>Whether a member was given a value.</summary>
    public readonly bool Has(int index) => _seen.Contains(index) && !_nulls.Contains(index);

    /// <summary>Notes that a member was given, and returns false if it had been already.</summary>
    internal bool TryMarkSeen(int index) => _seen.Add(index, Shape);

    internal void MarkNull(int index) => _nulls.Add(index, Shape);

    private struct MemberSet
    {
        private const int InlineCount = 64;

        private ulong _first;
        private bool[]? _rest;

        public readonly bool Contains(int index)
        {
            if (index < InlineCount)
            {
                return (_first & (1UL << index)) != 0;
            }

            return _rest is not null && _rest[index];
        }

        public bool Add(int index, ObjectShape shape)
        {
            bool isNew = !Contains(index);
            if (index < InlineCount)
            {
                _first |= 1UL << index;
            }
            else
            {
                _rest ??= new bool[shape.Presences.Length];
                _rest[index] = true;
            }

            return isNew;
        }
    }
}
