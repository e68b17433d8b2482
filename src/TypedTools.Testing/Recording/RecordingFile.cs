using System.Text;
using System.Text.Json;

namespace TypedTools.Testing;

/// <summary>The stored form of a recording.</summary>
internal static class RecordingFile
{
    public const string HowToRecord =
        "To record it, run with TYPEDTOOLS_RECORD=1, or give an eval program --record <folder>.";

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
            string text = File.ReadAllText(path);
            JsonElement root = JsonText.Parse(Encoding.UTF8.GetBytes(text));
            int version = Need(root, "version").GetInt32();
            if (version != Version)
            {
                throw new ReplayException(
                    $"The recording '{path}' has format {version}, and this release reads format {Version}. "
                    + "Update TypedTools.Testing.");
            }

            return [.. Need(root, "exchanges").EnumerateArray().Select(ReadExchange)];
        }
        catch (Exception exception) when (IsDamage(exception))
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
        string temporary = path + ".tmp";
        File.WriteAllBytes(temporary, [.. json, (byte)'\n']);
        File.Move(temporary, path, overwrite: true);
    }

    private static bool IsDamage(Exception exception) =>
        exception is JsonException or InvalidOperationException or FormatException or ArgumentException;

    private static Exchange ReadExchange(JsonElement exchange)
    {
        JsonElement request = Need(exchange, "request");
        JsonElement response = Need(exchange, "response");
        Dictionary<string, string> headers = Need(response, "headers")
            .EnumerateObject()
            .ToDictionary(header => header.Name, header => header.Value.ToString());
        var answer = new RecordedResponse(Need(response, "status").GetInt32(), headers, RecordedBody.Load(response));

        // Damage shows now, under the file's name, and not in the middle of a run.
        answer.ToMessage(new HttpRequestMessage()).Dispose();

        string method = Need(request, "method").ToString();
        string url = Need(request, "url").ToString();
        return new Exchange(new RecordedRequest(method, url, RecordedBody.Load(request)), answer);
    }

    private static JsonElement Need(JsonElement owner, string name)
    {
        if (!owner.TryGetProperty(name, out JsonElement value))
        {
            throw new JsonException($"\"{name}\" is missing.");
        }

        return value;
    }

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
        IReadOnlyDictionary<string, string> headers = exchange.Response.Headers;
        foreach ((string name, string value) in headers.OrderBy(header => header.Key, StringComparer.Ordinal))
        {
            writer.WriteString(name, value);
        }

        writer.WriteEndObject();
        exchange.Response.Body?.Save(writer);
        writer.WriteEndObject();
        writer.WriteEndObject();
    }
}
