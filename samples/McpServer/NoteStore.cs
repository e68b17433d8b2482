using System.Collections.Concurrent;

namespace Notebook;

/// <summary>A note.</summary>
/// <param name="Id">Its number.</param>
/// <param name="Text">What it says.</param>
/// <param name="Tags">Its labels.</param>
public sealed record Note(int Id, string Text, string[] Tags);

/// <summary>Keeps notes until the process ends.</summary>
public sealed class NoteStore
{
    private readonly ConcurrentDictionary<int, Note> _notes = new();
    private int _lastId;

    public IEnumerable<Note> All => _notes.Values.OrderBy(note => note.Id);

    public Note Add(string text, string[] tags)
    {
        int id = Interlocked.Increment(ref _lastId);
        var note = new Note(id, text, tags);
        _notes[id] = note;
        return note;
    }

    public bool Remove(int id) => _notes.TryRemove(id, out _);
}
