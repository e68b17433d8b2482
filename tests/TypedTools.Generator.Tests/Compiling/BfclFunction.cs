using System.Security;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace TypedTools.Generator.Tests;

/// <summary>A published function as a C# tool, which answers with what it was given as System.Text.Json writes it.</summary>
internal sealed class BfclFunction
{
    private readonly StringBuilder _types = new();
    private int _count;

    public BfclFunction(JsonNode json, string name)
    {
        (Json, Class) = (json, name);
        var parameters = Members(json["parameters"]).OrderBy(member => member.IsOptional).Select((member, index) => (Member: member, Name: $"p{index}")).ToList();
        Source = $$"""
            public static partial class {{name}}
            {
                /// <summary>{{Xml(json["description"])}}</summary>
                {{string.Concat(parameters.Select(each => $"/// <param name=\"{each.Name}\">{Xml(each.Member.Schema["description"])}</param>\n"))}}
                [Tool(Name = "{{Regex.Replace((string)json["name"], "[^A-Za-z0-9_]", "_")}}")]
                static string Call({{string.Join(", ", parameters.Select(each => $"[ToolParameter(Name = {Text(each.Member.Name)})] {Declare(each.Member, each.Name, "")}"))}}) =>
                    JsonSerializer.Serialize(new Dictionary<string, object?> { {{string.Join(", ", parameters.Select(each => $"[{Text(each.Member.Name)}] = {each.Name}"))}} });
                {{_types}}
            }
            """;
    }

    public JsonNode Json { get; }

    public string Class { get; }

    public string Source { get; }

    /// <summary>The published schema, with Python's types turned into those of JSON Schema.</summary>
    public string StandardSchema => Standardize(Json["parameters"]).ToJsonString();

    private static JsonObject Standardize(JsonNode schema)
    {
        var standard = new JsonObject();
        string type = (string)schema["type"];
        if (type != "any")
        {
            standard["type"] = type switch { "dict" => "object", "float" => "number", "tuple" => "array", _ => type };
        }

        foreach ((string key, JsonNode value) in schema.AsObject().Where(keyword => keyword.Key is "enum" or "required" or "items" or "properties"))
        {
            standard[key] = key switch
            {
                "items" => Standardize(value),
                "properties" => new JsonObject(value.AsObject().Select(member => KeyValuePair.Create(member.Key, (JsonNode)Standardize(member.Value)))),
                _ => value.DeepClone(),
            };
        }

        // An answer with a key that its function does not declare contradicts it.
        standard["additionalProperties"] = !Members(schema).Any();
        return standard;
    }

    private static IEnumerable<Member> Members(JsonNode schema) => (schema["properties"]?.AsObject() ?? [])
        .Select(property => new Member(property.Key, property.Value, schema["required"]?.AsArray().Any(name => (string)name == property.Key) != true));

    private static string Text(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    private static string Xml(JsonNode text) => SecurityElement.Escape((string)text ?? "").ReplaceLineEndings("\n/// ");

    private string Declare(Member member, string name, string target)
    {
        string type = TypeOf(member.Schema);
        string allowed = type == "long" && member.Schema["enum"] is JsonArray values && values.All(value => value.GetValueKind() == System.Text.Json.JsonValueKind.Number)
            ? $"[{target}AllowedValues({string.Join(", ", values)})] "
            : "";
        string fallback = (type, member.Schema["default"]?.GetValueKind().ToString()) switch
        {
            ("string", "String") => Text((string)member.Schema["default"]),
            ("double", "Number") or ("bool", "True" or "False") => member.Schema["default"].ToJsonString(),
            _ => null,
        };
        return !member.IsOptional ? $"{allowed}{type} {name}" : $"{allowed}{type}{(fallback is null ? "?" : "")} {name} = {fallback ?? "null"}";
    }

    private string TypeOf(JsonNode schema) => (string)schema["type"] switch
    {
        "string" when schema["enum"] is JsonArray { Count: > 0 } values => AddType(name =>
            $"[JsonConverter(typeof(JsonStringEnumConverter))] enum {name} {{ {string.Join(", ", values.Select(value => value.ToString()).Distinct().Select((value, index) => $"[JsonStringEnumMemberName({Text(value)})] V{index}"))} }}"),
        "string" => "string",
        "integer" => "long",
        "float" => "double",
        "boolean" => "bool",
        "array" or "tuple" => $"List<{TypeOf(schema["items"])}>",
        "dict" when Members(schema).Any() => AddType(name =>
            $"record {name}({string.Join(", ", Members(schema).OrderBy(member => member.IsOptional).Select((member, index) => $"[property: JsonPropertyName({Text(member.Name)})] {Declare(member, $"P{index}", "property: ")}"))});"),
        "dict" => "Dictionary<string, JsonElement>",
        _ => "JsonElement",
    };

    private string AddType(Func<string, string> declare)
    {
        string name = $"Type{_count++}";
        string declaration = declare(name);
        _types.AppendLine(declaration);
        return name;
    }

    private sealed record Member(string Name, JsonNode Schema, bool IsOptional);
}
