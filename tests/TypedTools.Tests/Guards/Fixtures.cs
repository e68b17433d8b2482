using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace TypedTools.Tests.Guards;

internal enum Stage
{
    Staging,
    Production,
}

[StructuredOutput]
internal sealed partial record Deployment(Stage Target = Stage.Production, int Replicas = 1, string Note = "");

[StructuredOutput]
internal sealed partial record Transfer(Iban To);

[JsonConverter(typeof(IbanReader))]
[ToolSchema("""{"type":"string"}""")]
internal sealed record Iban(string Text);

internal sealed class IbanReader : JsonConverter<Iban>
{
    public override Iban Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => new(reader.GetString());

    public override void Write(Utf8JsonWriter writer, Iban value, JsonSerializerOptions options) => throw new NotSupportedException();
}

internal sealed record Brittle
{
    public Brittle(string prompt) => throw new InvalidOperationException(prompt);

    public string Prompt { get; }
}

internal sealed partial class Bank
{
    public ConcurrentQueue<string> Runs { get; } = new();

    /// <summary>Sends money.</summary>
    [Tool]
    public void Wire(Iban to, string prompt = "") => Runs.Enqueue($"wire {to.Text}{prompt}");

    /// <summary>Counts to a number.</summary>
    [Tool]
    public void Count(int upTo) => Runs.Enqueue($"count {upTo}");

    /// <summary>Takes a value that cannot be made.</summary>
    [Tool]
    public void Crash(Brittle value) => Runs.Enqueue($"crash {value}");
}

/// <summary>A source that fails while it is told to.</summary>
internal sealed class FlakySource(params Tool[] tools) : IToolSource
{
    public Func<bool> IsDown { get; set; } = () => false;

    public ValueTask<IReadOnlyList<Tool>> GetToolsAsync(CancellationToken cancellationToken = default) =>
        IsDown() ? throw new GlitchException() : new(tools);
}

internal sealed class GlitchException : Exception;
