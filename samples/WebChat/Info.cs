using System.Text.Json;
using System.Text.Json.Serialization;

namespace WebChat;

/// <summary>What the page shows about the service.</summary>
internal sealed record Info(bool Scripted, IReadOnlyList<string> Models, string Store);

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(Info))]
internal sealed partial class InfoJson : JsonSerializerContext;
