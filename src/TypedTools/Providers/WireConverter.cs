using System.Text;
using System.Text.Json;
using TypedTools.Providers;

namespace TypedTools;

/// <summary>Turns messages into one wire's JSON and back, with no network.</summary>
/// <param name="wire">The wire.</param>
public sealed class WireConverter(WireFormat wire)
{
    private readonly Wire _wire = Wire.For(wire);

    /// <summary>
    /// The prefix of the provider whose limits apply, and whose signatures are read and written.
    /// The default is the wire's maker.
    /// </summary>
    public string Provider { get; init => field = ValidPrefix(value); } = MakerOf(wire);

    /// <summary>Writes a line of text in place of media that the provider cannot take, instead of failing.</summary>
    public bool MediaPlaceholders { get; init; }

    /// <summary>Writes the part of a request body that holds a history, repaired as it would be for sending.</summary>
    /// <returns>A JSON object, such as <c>{"system":[...],"messages":[...]}</c>.</returns>
    /// <exception cref="ProviderException">The provider cannot take one of the parts.</exception>
    public string ToJson(IEnumerable<Message> messages, string? instructions = null)
    {
        ArgumentNullException.ThrowIfNull(messages);
        return Write(HistoryRepair.Repair([.. messages]), instructions);
    }

    /// <summary>
    /// Writes one message by itself, so that a call needs no result.
    /// It has the shape of a history, since a wire may need several entries for it.
    /// </summary>
    /// <exception cref="ProviderException">The provider cannot take one of the parts.</exception>
    public string ToJson(Message message)
    {
        ArgumentNullException.ThrowIfNull(message);
        return Write([message], instructions: null);
    }

    /// <summary>
    /// Reads a request body, a whole reply's body, an array of messages or one message.
    /// System text becomes system messages.
    /// </summary>
    /// <exception cref="FormatException">It is not this wire's JSON.</exception>
    public IReadOnlyList<Message> FromJson(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        try
        {
            using JsonDocument document = RawJson.Parse(Encoding.UTF8.GetBytes(json));
            var history = new HistoryDraft(NewRequest());
            _wire.ReadHistory(document.RootElement, history);
            return history.ToMessages();
        }
        catch (Exception failure) when (Failures.IsMalformedJson(failure) || failure is ProviderException)
        {
            throw new FormatException(
                $"The JSON cannot be read as {_wire.Format} messages. {failure.Message}",
                failure);
        }
    }

    private static string MakerOf(WireFormat wire) => wire switch
    {
        WireFormat.Anthropic => "anthropic",
        WireFormat.Gemini => "google",
        WireFormat.Ollama => "ollama",
        _ => "openai",
    };

    private static string ValidPrefix(string value)
    {
        if (string.IsNullOrWhiteSpace(value))
        {
            throw new ArgumentException("A provider's prefix cannot be blank.", nameof(value));
        }

        return value;
    }

    private WireRequest NewRequest()
    {
        var settings = new ModelSettings { MediaPlaceholders = MediaPlaceholders };
        return new WireRequest(_wire, Hosts.Named(Provider), settings);
    }

    private string Write(IReadOnlyList<Message> messages, string? instructions)
    {
        WireRequest request = NewRequest();
        request.SetHistory(messages, instructions);
        using var body = new RequestBody();
        body.Json.WriteStartObject();
        _wire.WriteHistory(body, request);
        body.Json.WriteEndObject();
        body.Json.Flush();
        return Encoding.UTF8.GetString(body.ToArray());
    }
}
