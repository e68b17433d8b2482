using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>
/// Writes turns that alternate, as Anthropic and Gemini want them. A turn opens at its first block, so none is empty.
/// </summary>
/// <param name="json">Where the turns go.</param>
/// <param name="assistant">The wire's word for the assistant.</param>
/// <param name="content">The name of a turn's list of blocks.</param>
/// <param name="openingBlock">
/// Writes a user's block ahead of a history that begins with the assistant, or null to leave it so.
/// </param>
internal sealed class TurnWriter(Utf8JsonWriter json, string assistant, string content, Action? openingBlock)
{
    private MessageRole? _open;
    private bool _hasBegun;

    /// <summary>Makes sure that a turn of this role is open. Results are in the user's.</summary>
    public void Enter(MessageRole role)
    {
        MessageRole speaker = role == MessageRole.Assistant ? MessageRole.Assistant : MessageRole.User;
        if (!_hasBegun && speaker == MessageRole.Assistant && openingBlock is not null)
        {
            Open(MessageRole.User);
            openingBlock();
        }

        if (_open != speaker)
        {
            Close();
            Open(speaker);
        }
    }

    public void Close()
    {
        if (_open is not null)
        {
            json.WriteEndArray();
            json.WriteEndObject();
            _open = null;
        }
    }

    private void Open(MessageRole speaker)
    {
        json.WriteStartObject();
        json.WriteString("role"u8, speaker == MessageRole.Assistant ? assistant : "user");
        json.WriteStartArray(content);
        _open = speaker;
        _hasBegun = true;
    }
}
