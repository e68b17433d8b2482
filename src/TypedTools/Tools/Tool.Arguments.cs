using System.Text.Json;

namespace TypedTools;

public sealed partial class Tool
{
    /// <summary>
    /// Returns the arguments as the tool will see them, to show to a person. For a <c>[Tool]</c> method or a typed
    /// sub-agent, these are the bound values with defaults applied, under the schema's names and in its spellings.
    /// Values that cannot be written back are returned as they were sent. Nothing runs.
    /// </summary>
    /// <exception cref="ArgumentException">The arguments do not pass <see cref="Validate"/>.</exception>
    public ReadOnlyMemory<byte> NormalizeArguments(ReadOnlyMemory<byte> arguments)
    {
        if (Validate(arguments) is { } error)
        {
            throw new ArgumentException(error.Text, nameof(arguments));
        }

        return Show(arguments);
    }

    /// <summary>Returns valid arguments for a person to read. It never throws.</summary>
    internal ReadOnlyMemory<byte> Show(ReadOnlyMemory<byte> arguments)
    {
        ReadOnlyMemory<byte> asSent = CallArguments.Normalize(arguments);
        try
        {
            return Binding.Normalize(arguments) ?? asSent;
        }
        catch (Exception)
        {
            // Writing runs the user's getters and converters, and many converters only read.
            return asSent;
        }
    }

    private bool Matches(Func<JsonElement, bool> when, ReadOnlyMemory<byte> arguments)
    {
        try
        {
            if (Validate(arguments) is not null)
            {
                return true;
            }

            ReadOnlyMemory<byte>[] readings = Binding.ListReadings(arguments);
            return readings.Length == 0 || Array.Exists(readings, reading => when(Parse(reading)));
        }
        catch (Exception)
        {
            // A guard that cannot decide must ask.
            return true;
        }

        static JsonElement Parse(ReadOnlyMemory<byte> json) => JsonElement.Parse(json.Span, SchemaReading.Unambiguous);
    }
}
