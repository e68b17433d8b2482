using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using CsCheck;

namespace TypedTools.Generator.Tests;

/// <summary>Seeded, over made-up types and values.</summary>
public class PropertyTests
{
    private const int TypeCount = 60;

    private static readonly JsonSerializerOptions SameNaming = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        AllowOutOfOrderMetadataProperties = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    private static readonly string[] Swaps = ["null", "true", "0", "-1", "1.5", "300", "1e2", "\"\"", "\"x\"", "\"a\"", "[]", "{}", "[null]"];

    private static readonly Lazy<Subject[]> Subjects = new(() =>
    {
        var maker = new RandomTypes(seed: 7);
        RandomType[] types = [.. Enumerable.Range(0, TypeCount).Select(_ => maker.Next(depth: 3))];
        var project = new Project(maker.Declarations.ToString() + string.Concat(types.Select((type, index) => $$"""
            public static partial class T{{index}}
            {
                public static {{type.Code}} Last { get; private set; } = default!;
                [Tool] static List<{{type.Code}}> Echo({{type.Code}} x) => [Last = x];
            }
            """)));
        return [.. types.Select((type, index) => new Subject(type, project.Tools($"T{index}")[0], project.Load().GetType($"T{index}").GetProperty("Last")))];
    });

    [Fact]
    public async Task Reading_and_writing_agree_with_System_Text_Json()
    {
        foreach ((Subject subject, string value) in Samples(20))
        {
            Type type = subject.Last.PropertyType;
            string expected = JsonSerializer.Serialize(JsonSerializer.Deserialize(value, type, SameNaming), type, SameNaming);

            string written = await subject.Tool.Answer($$"""{"x":{{value}}}""");

            Schemas.AssertSameJson(expected, JsonSerializer.Serialize(subject.Last.GetValue(null), type, SameNaming));
            Schemas.AssertSameJson($"[{expected}]", written);
            Schemas.AssertSameJson($$"""{"x":{{expected}}}""", subject.Tool.NormalizeArguments($$"""{"x":{{value}}}""".Utf8()).Text());
        }
    }

    [Fact]
    public async Task What_the_schema_accepts_the_binder_accepts()
    {
        var random = new Random(11);
        int changed = 0;
        foreach ((Subject subject, string value) in Samples(5))
        {
            string arguments = $$"""{"x":{{value}}}""";
            Assert.True(subject.Input.Accepts(arguments), $"{arguments}\n{subject.Tool.Schema.Text()}");
            Assert.True(subject.Output.Accepts(await subject.Tool.Answer(arguments)), $"{arguments}\n{subject.Tool.OutputSchema.Text()}");

            // A validator does not look inside Base64, so the schema alone cannot judge a swapped string there.
            foreach (string other in Enumerable.Range(0, subject.Tool.Schema.Text().Contains("base64") ? 0 : 6).Select(_ => Swap(arguments, random)).Where(subject.Input.Accepts))
            {
                await subject.Tool.Answer(other);
                changed++;
            }
        }

        Assert.True(changed > 100, $"Only {changed} changed values were valid.");
    }

    [Fact]
    public async Task No_mutation_of_the_bytes_throws_and_none_that_is_not_JSON_runs()
    {
        var random = new Random(13);
        byte[] alphabet = [.. "{}[]\",:\\ue.-+0n \0"u8, 0xFF, 0xC3];
        foreach ((Subject subject, string value) in Samples(10))
        {
            for (int round = 0; round < 30; round++)
            {
                List<byte> bytes = [.. $$"""{"x":{{(round % 5 == 0 ? JsonSerializer.Serialize(value) : value)}}}""".Utf8()];
                for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 1; edits--)
                {
                    int at = random.Next(1, bytes.Count);
                    int from = random.Next(bytes.Count);
                    bytes.RemoveRange(at, Math.Min(bytes.Count - at, random.Next(3) == 0 ? random.Next(20) : random.Next(2)));
                    bytes.InsertRange(at, random.Next(3) == 0 ? [.. bytes.Skip(from).Take(random.Next(40))] : random.GetItems(alphabet, random.Next(2)));
                }

                ToolResult result = await subject.Tool.InvokeAsync(bytes.ToArray());

                Assert.Equal(result.IsError ? result.Text : null, subject.Tool.Validate(bytes.ToArray())?.Text);
                Assert.DoesNotContain("deeper than", result.Text);
                Assert.True(result.IsError || JsonElement.Parse(bytes.ToArray()).ValueKind == JsonValueKind.Object);
            }
        }
    }

    private static IEnumerable<(Subject, string)> Samples(int count)
    {
        var source = new PCG(1, 42);
        return Subjects.Value.SelectMany(subject => Enumerable.Range(0, count).Select(_ => (subject, subject.Type.Values.Generate(source, null, out Size _))));
    }

    /// <summary>Replaces or removes one value.</summary>
    private static string Swap(string json, Random random)
    {
        static IEnumerable<JsonNode> Below(JsonNode node) => ((node as JsonObject)?.Select(member => member.Value) ?? node as JsonArray ?? []).OfType<JsonNode>().SelectMany(child => Below(child).Append(child));
        JsonNode root = JsonNode.Parse(json);
        JsonNode target = Below(root).OrderBy(_ => random.Next()).FirstOrDefault();
        if (target?.Parent is JsonObject parent && random.Next(4) == 0)
        {
            parent.Remove(target.GetPropertyName());
        }
        else
        {
            target?.ReplaceWith(JsonNode.Parse(Swaps[random.Next(Swaps.Length)]));
        }

        return root.ToJsonString();
    }

    private sealed record Subject(RandomType Type, Tool Tool, System.Reflection.PropertyInfo Last)
    {
        public Json.Schema.JsonSchema Input => field ??= Schemas.Load(Tool.Schema);

        public Json.Schema.JsonSchema Output => field ??= Schemas.Load(Tool.OutputSchema);
    }
}
