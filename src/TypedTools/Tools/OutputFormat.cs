using System.Diagnostics.CodeAnalysis;

namespace TypedTools;

/// <summary>The JSON shape that an answer must have.</summary>
public class OutputFormat
{
    internal OutputFormat(string name, string description, ReadOnlyMemory<byte> schema)
    {
        Definition = new ToolDefinition(name, description, schema, strict: true);
    }

    /// <summary>The name that the provider is given.</summary>
    public string Name => Definition.Name;

    /// <summary>What the answer is.</summary>
    public string Description => Definition.Description;

    /// <summary>The JSON Schema (2020-12) of the answer, as UTF-8.</summary>
    public ReadOnlyMemory<byte> Schema => Definition.Schema;

    internal ToolDefinition Definition { get; }

    /// <summary>Makes a format at run time. Answers are checked to be JSON, and not against the schema.</summary>
    /// <exception cref="ArgumentException">The name is blank, or the schema is not a JSON object.</exception>
    public static OutputFormat FromSchema(string name, ReadOnlyMemory<byte> schema, string description = "")
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(description);
        if (!JsonSyntax.IsObject(schema.Span))
        {
            throw new ArgumentException(
                $"The schema of the output '{name}' must be one UTF-8 JSON object.",
                nameof(schema));
        }

        return new OutputFormat(name, description, schema.ToArray());
    }

    /// <summary>Returns what is wrong with an answer, or null.</summary>
    internal virtual string? Check(ReadOnlyMemory<byte> json) =>
        JsonSyntax.IsValue(json.Span) ? null : "The answer is not valid JSON.";
}

/// <summary>The schema and the reader of a <c>[StructuredOutput]</c> type.</summary>
/// <typeparam name="T">The type.</typeparam>
public abstract class OutputFormat<T> : OutputFormat
{
    internal OutputFormat(string name, string description, ReadOnlyMemory<byte> schema)
        : base(name, description, schema)
    {
    }

    /// <summary>Reads and validates UTF-8 JSON, as a tool's arguments are.</summary>
    /// <param name="json">The JSON.</param>
    /// <param name="value">The value, if it passes.</param>
    /// <param name="error">Each problem with its path, if it does not.</param>
    public abstract bool TryRead(
        ReadOnlyMemory<byte> json,
        [MaybeNullWhen(false)] out T value,
        [NotNullWhen(false)] out string? error);

    /// <summary>Writes a value as the schema spells it, or returns null if this format has no writer.</summary>
    internal abstract ReadOnlyMemory<byte>? Write(T value);

    internal override string? Check(ReadOnlyMemory<byte> json)
    {
        bool fits = TryRead(json, out _, out string? error);
        return fits ? null : error;
    }
}
