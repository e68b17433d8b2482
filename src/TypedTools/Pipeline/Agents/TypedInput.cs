using System.Diagnostics.CodeAnalysis;
using System.Text;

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

        string text = prompt?.Invoke(input) ?? Encoding.UTF8.GetString(arguments.Span);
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
}
