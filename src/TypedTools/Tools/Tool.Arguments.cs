namespace TypedTools;

public sealed partial class Tool
{
    /// <summary>
    /// Returns the arguments as the tool will see them, to show to a person or to check against a rule.
    /// For a <c>[Tool]</c> method, these are the bound values with defaults applied, under the schema's names and in
    /// its spellings. Nothing runs.
    /// </summary>
    /// <exception cref="ArgumentException">The arguments do not pass <see cref="Validate"/>.</exception>
    public ReadOnlyMemory<byte> NormalizeArguments(ReadOnlyMemory<byte> arguments)
    {
        if (Validate(arguments) is { } error)
        {
            throw new ArgumentException(error.Text, nameof(arguments));
        }

        return Binding.Normalize(arguments);
    }
}
