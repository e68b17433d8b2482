namespace TypedTools;

public sealed partial class Conversation
{
    /// <summary>Reads and validates <see cref="Text"/> as a typed answer.</summary>
    /// <typeparam name="T">A <c>[StructuredOutput]</c> type.</typeparam>
    /// <exception cref="OutputException">The run paused or stopped early, or the answer does not fit.</exception>
    public T Read<T>()
        where T : IStructuredOutput<T>
    {
        OutputFormat<T> format = T.OutputFormat;
        if (StopReason == StopReason.Paused)
        {
            throw new OutputException(
                $"The run paused at a call to '{Pending[0].Call.Name}' before it gave a {format.Name}. "
                + "Resume the exception's Conversation with ResumeAsync<T>.",
                this);
        }

        if (StopReason is not (StopReason.None or StopReason.Completed or StopReason.InvalidOutput))
        {
            throw new OutputException($"The run stopped with {StopReason} before it gave a {format.Name}.", this);
        }

        if (string.IsNullOrWhiteSpace(Text))
        {
            throw new OutputException($"The run gave no answer to read a {format.Name} from.", this);
        }

        if (!format.TryRead(TypedAnswer.Json(Text), out T? value, out string? error))
        {
            throw new OutputException($"The answer is not a valid {format.Name}. {error}", this);
        }

        return value;
    }
}
