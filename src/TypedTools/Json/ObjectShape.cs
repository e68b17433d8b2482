using System.ComponentModel;

namespace TypedTools.CompilerServices;

/// <summary>For generated code: the members of an object, numbered in the order in which they are added.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ObjectShape
{
    internal enum Presence : byte
    {
        Required,
        Optional,
        Defaulted,
        Ignored,
    }

    internal NameTable Names { get; } = new();

    internal Presence[] Presences { get; private set; } = [];

    internal int RequiredCount { get; private set; }

    /// <summary>Adds a member that must be given.</summary>
    public ObjectShape Required(string name)
    {
        RequiredCount++;
        return Add(name, Presence.Required);
    }

    /// <summary>Adds a member that may be left out.</summary>
    public ObjectShape Optional(string name) => Add(name, Presence.Optional);

    /// <summary>Adds a member that may be left out, and for which null means the same.</summary>
    public ObjectShape Defaulted(string name) => Add(name, Presence.Defaulted);

    /// <summary>Adds a name whose value is skipped.</summary>
    public ObjectShape Ignored(string name) => Add(name, Presence.Ignored);

    internal string DescribeNames()
    {
        string names = InputErrors.List(Names.Names.Where((_, index) => Presences[index] != Presence.Ignored));
        return names.Length == 0 ? "expected an empty object" : $"the valid names are {names}";
    }

    private ObjectShape Add(string name, Presence presence)
    {
        Names.Add(name);
        Presences = [.. Presences, presence];
        return this;
    }
}
