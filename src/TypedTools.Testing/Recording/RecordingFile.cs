using System.Text;
using System.Text.Json;

namespace TypedTools.Testing;

/// <summary>The stored form of a recording.</summary>
internal static class RecordingFile
{
    public const string HowToRecord = "To record it, run with TYPEDTOOLS_RECORD=1, or give an eval program --record <folder>.";

    private const int Version = 1;

    public static List<Exchange> Load(string path)
    {
        if (!File.Exists(path))
        {
            throw new ReplayException($"The recording '{path}' does not exist. {HowToRecord}");
        }

        try
        {
            // Reading as text accepts the byte-order mark that an editor may add.
            JsonElement root = JsonText.Parse(Encoding.UTF8.GetBytes(File.ReadAllText(path)));
            int version = Need(root, "version").GetInt32();
            return version == Version
                ? [.. Need(root, "exchanges").EnumerateArray().Select(ReadExchange)]
                : throw new ReplayException($"The recording '{path}' has format {version}, and this release reads format {Version}. Update TypedTools.Testing.");
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new ReplayException($"The recording '{path}' is damaged: {exception.Message}", exception);
        }
    }

    /// <summary>Writes beside the file and then replaces it, so that a killed test leaves no half of one.</summary>
    public static void Save(string path, List<Exchange> exchanges)
    {
        byte[] json = JsonText.Write(indented: true, write: writer =>
        {
            writer.WriteStartObject();
            writer.WriteNumber("version", Version);
            writer.WriteStartArray("exchanges");
            exchanges.ForEach(exchange => WriteExchange(writer, exchange));
            writer.WriteEndArray();
            writer.WriteEndObject();
        });
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path + ".tmp", [.. json, (byte)'\n']);
        File.Move(path + ".tmp", path, overwrite: true);
    }

    private static Exchange ReadExchange(JsonElement exchange)
    {
        JsonElement request = Need(exchange, "request");
        JsonElement response = Need(exchange, "response");
        Dictionary<string, string> headers = Need(response, "headers").EnumerateObject().ToDictionary(header => header.Name, header => header.Value.ToString());
        var answer = new RecordedResponse(Need(response, "status").GetInt32(), headers, RecordedBody.Load(response));

        // Damage shows now, under the file's name, and not in the middle of a run.
        answer.ToMessage(new()).Dispose();
        return new(new(Need(request, "method").ToString(), Need(request, "url").ToString(), RecordedBody.Load(request)), answer);
    }

    private static JsonElement Need(JsonElement owner, string name) =>
        owner.TryGetProperty(name, out JsonElement value) ? value : throw new JsonException($"\"{name}\" is missing.");

    private static void WriteExchange(Utf8JsonWriter writer, Exchange exchange)
    {
        writer.WriteStartObject();
        writer.WriteStartObject("request");
        writer.WriteString("method", exchange.Request.Method);
        writer.WriteString("url", exchange.Request.Url);
        exchange.Request.Body?.Save(writer);
        writer.WriteEndObject();

        writer.WriteStartObject("response");
        writer.WriteNumber("status", exchange.Response.Status);
        writer.WriteStartObject("headers");
        foreach ((string name, string value) in exchange.Response.Headers.OrderBy(header => header.Key, StringComparer.Ordinal))
        {
            writer.WriteString(name, value);
        }

        writer.WriteEndObject();
        exchange.Response.Body?.Save(writer);
        writer.WriteEndObject();
        writer.WriteEndObject();
    }
}
