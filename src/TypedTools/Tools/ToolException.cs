namespace TypedTools;

/// <summary>A failure that the model should read. Its message becomes the call's error result.</summary>
public class ToolException : Exception
{
    /// <summary>Fails a call with a message for the model.</summary>
    public ToolException(string message)
        : base(message)
    {
    }

    /// <summary>Fails a call with a message for the model, and a cause that it does not see.</summary>
    public ToolException(string message, Exception? innerException)
        : base(message, innerException)
    {
    }
}
