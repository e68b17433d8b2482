using System.ComponentModel.DataAnnotations;
using TypedTools;

namespace Notebook;

public sealed partial class NoteTools(NoteStore notes)
{
    /// <summary>Saves a note.</summary>
    /// <param name="text">What it says.</param>
    /// <param name="tags">Labels to find it by.</param>
    [Tool(Destructive = false)]
    public Note AddNote([StringLength(2000, MinimumLength = 1)] string text, string[]? tags = null) =>
        notes.Add(text, tags ?? []);

    /// <summary>Saves each line of a text as a note, and returns how many were saved.</summary>
    /// <param name="lines">The text.</param>
    [Tool(Destructive = false)]
    public async Task<int> ImportNotesAsync(string lines, ToolContext context)
    {
        string[] texts = lines.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        for (int done = 0; done < texts.Length; done++)
        {
            notes.Add(texts[done], []);
            await context.ReportProgressAsync("Saving notes", done + 1, texts.Length);
        }

        return texts.Length;
    }

    /// <summary>Finds notes by their text or a tag.</summary>
    /// <param name="query">What to look for. Empty finds all.</param>
    /// <param name="limit">The most notes to return.</param>
    [Tool(ReadOnly = true)]
    public List<Note> SearchNotes(string query, [Range(1, 50)] int limit = 10) =>
        [.. notes.All.Where(note => Mentions(note, query)).Take(limit)];

    /// <summary>Deletes a note for good.</summary>
    /// <param name="id">The note's number.</param>
    [Tool(RequiresApproval = true, Destructive = true, Idempotent = true)]
    public string DeleteNote(int id)
    {
        bool wasRemoved = notes.Remove(id);
        if (!wasRemoved)
        {
            throw new ToolException($"There is no note {id}.");
        }

        return $"Deleted note {id}.";
    }

    private static bool Mentions(Note note, string query) =>
        note.Tags.Append(note.Text).Any(text => text.Contains(query, StringComparison.OrdinalIgnoreCase));
}
