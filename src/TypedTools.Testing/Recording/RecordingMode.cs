namespace TypedTools.Testing;

/// <summary>Whether a <see cref="RecordingHandler"/> reads its file or writes it.</summary>
public enum RecordingMode
{
    /// <summary>Answers from the file, and never uses the network.</summary>
    Replay,

    /// <summary>Sends each request, and replaces the file with what happens.</summary>
    Record,
}
