using System.Diagnostics.CodeAnalysis;
using System.Text;
using TypedTools.CompilerServices;

namespace TypedTools;

/// <summary>The input of a sub-agent that takes a <c>[StructuredOutput]</c> type.</summary>
internal sealed class TypedInput<T>(OutputFormat<T> format, Func<T, string>? prompt) : AgentInput
{
    public override ReadOnlyMemory<byte> Schema => format.Schema;

    public override bool TryRead(
        ReadOnlyMemory<byte> arguments,
        [NotNullWhen(true)] out Message? request,
        [NotNullWhen(false)] out string? error)
    {
        if (!format.TryRead(arguments, out T? input, out error))
        {
            request = null;
            return false;
        }

        string text = prompt?.Invoke(input) ?? Encoding.UTF8.GetString(AsBound(input, arguments).Span);
        request = Message.User(text);
        return true;
    }

    public override ReadOnlyMemory<byte>? Normalize(ReadOnlyMemory<byte> arguments)
    {
        if (!format.TryRead(arguments, out T? input, out _))
        {
            return null;
        }

        return format.Write(input);
    }

    /// <summary>The agent gets the values that a guard and a person saw, with their defaults.</summary>
    private ReadOnlyMemory<byte> AsBound(T input, ReadOnlyMemory<byte> asSent)
    {
        try
        {
            ReadOnlyMemory<byte> bound = format.Write(input) ?? asSent;

            // Where only the layout differs the model's own bytes go on, which is what recordings hold.
            return JsonInput.AreEqual(bound.Span, asSent.Span) ? asSent : bound;
        }
        catch (Exception)
        {
            // A person is shown such a call as it was sent, too.
            return asSent;
        }
    }
}
