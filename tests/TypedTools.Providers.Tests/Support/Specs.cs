using System.Collections.Concurrent;
using System.Text.Json;
using Json.Schema;

namespace TypedTools.Providers.Tests;

/// <summary>
/// Validates requests against the providers' OpenAPI specs. As the servers do, it reads oneOf as anyOf and honours nullable.
/// Unlike the specs, it closes every object that lists properties, so that a misspelt key fails.
/// </summary>
internal static class Specs
{
    private static readonly string[] Checked = ["type", "enum", "const", "required", "pattern", "minLength", "maxLength", "minimum", "maximum", "minItems", "maxItems"];
    private static readonly ConcurrentDictionary<(string, string), Lazy<JsonSchema>> Built = new();

    /// <summary>Checks a request where the specs are at hand. <see cref="SpecTests"/> skips or fails where they are not.</summary>
    public static void Check(Sent sent)
    {
        if (Directory.Exists(Path.Combine(Needs.DataFolder, "specs")))
        {
            // OpenAI's spec does not know the field that compatible hosts keep reasoning in.
            JsonNode body = sent.Body.DeepClone();
            foreach (JsonNode message in sent.Wire == WireFormat.ChatCompletions ? body["messages"].AsArray() : [])
            {
                message.AsObject().Remove("reasoning_content");
            }

            Assert.True(Accepts(sent.Wire, body, sent.Headers.ContainsKey("anthropic-beta")), $"The {sent.Wire} spec rejects {sent.Text[..Math.Min(sent.Text.Length, 3000)]}");
        }
    }

    public static bool Accepts(WireFormat wire, JsonNode body, bool isBeta = false)
    {
        (string, string) name = wire switch
        {
            WireFormat.ChatCompletions => ("openai", "CreateChatCompletionRequest"),
            WireFormat.Responses => ("openai", "CreateResponse"),
            WireFormat.Anthropic => ("anthropic", isBeta ? "BetaCreateMessageParams" : "CreateMessageParams"),
            WireFormat.Gemini => ("gemini", "GenerateContentRequest"),
            _ => ("ollama", "ChatRequest"),
        };
        return Built.GetOrAdd(name, key => new(() => Build(key.Item1, key.Item2))).Value.Evaluate(JsonSerializer.SerializeToElement(body)).IsValid;
    }

    private static JsonSchema Build(string file, string root)
    {
        JsonNode components = JsonNode.Parse(File.ReadAllBytes(Needs.Data($"specs/{file}.json")))["components"]["schemas"];
        if (file == "ollama")
        {
            // Recorded requests show these, and the spec leaves them out.
            components["ChatMessage"]["properties"]["tool_name"] = new JsonObject();
            components["ChatMessage"]["properties"]["thinking"] = new JsonObject();
        }

        var definitions = new JsonObject();
        JsonObject schema = Tighten(components[root], components, definitions).AsObject();
        schema["$schema"] = "https://json-schema.org/draft/2020-12/schema";
        schema["$defs"] = definitions;
        return JsonSchema.FromText(schema.ToJsonString());
    }

    private static JsonNode Tighten(JsonNode source, JsonNode components, JsonObject definitions)
    {
        if (source is not JsonObject)
        {
            return source.DeepClone();
        }

        JsonObject schema = source["allOf"] is null ? source.AsObject() : Merge(source, components);
        var tight = new JsonObject(schema.Where(keyword => Checked.Contains(keyword.Key)).Select(keyword => KeyValuePair.Create(keyword.Key, keyword.Value?.DeepClone())));
        JsonNode Inner(JsonNode inner) => Tighten(inner, components, definitions);
        if (NameOf(schema) is { } name)
        {
            tight["$ref"] = "#/$defs/" + name;
            if (definitions.TryAdd(name, true))
            {
                definitions[name] = Inner(components[name]);
            }
        }

        if ((schema["anyOf"] ?? schema["oneOf"]) is JsonArray branches)
        {
            tight["anyOf"] = new JsonArray([.. branches.Select(Inner)]);
        }

        if (schema["items"] is { } items)
        {
            tight["items"] = Inner(items);
        }

        if (schema["properties"] is JsonObject { Count: > 0 } properties)
        {
            tight["properties"] = new JsonObject(properties.Select(property => KeyValuePair.Create(property.Key, Inner(property.Value))));
            tight["additionalProperties"] = Inner(schema["additionalProperties"] ?? false);
        }

        return schema["nullable"]?.GetValue<bool>() == true ? new JsonObject { ["anyOf"] = new JsonArray(tight, new JsonObject { ["type"] = "null" }) } : tight;
    }

    private static string NameOf(JsonNode schema) => ((string)schema["$ref"])?.Split('/')[^1];

    /// <summary>Joins the branches of allOf, since each would refuse the others' keys once it is closed.</summary>
    private static JsonObject Merge(JsonNode schema, JsonNode components)
    {
        JsonObject merged = (NameOf(schema) is { } name ? components[name] : schema).DeepClone().AsObject();
        merged.Remove("allOf", out JsonNode branches);
        foreach ((string keyword, JsonNode value) in (branches?.AsArray() ?? []).SelectMany(branch => Merge(branch, components)))
        {
            merged[keyword] = (merged[keyword], value) switch
            {
                (JsonObject known, JsonObject added) when keyword == "properties" =>
                    new JsonObject(added.Concat(known).DistinctBy(property => property.Key).Select(property => KeyValuePair.Create(property.Key, property.Value.DeepClone()))),
                (JsonArray known, JsonArray added) when keyword == "required" => new JsonArray([.. known.Concat(added).Select(item => item.DeepClone())]),
                _ => value?.DeepClone(),
            };
        }

        return merged;
    }
}
