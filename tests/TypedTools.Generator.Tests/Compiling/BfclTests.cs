using System.Text.Json;
using System.Text.Json.Nodes;

namespace TypedTools.Generator.Tests;

/// <summary>The real functions and answers of the Berkeley Function Calling Leaderboard.</summary>
public class BfclTests(ITestOutputHelper log)
{
    [Theory]
    [InlineData("simple_python")]
    [InlineData("live_simple")]
    [InlineData("parallel_multiple")]
    public async Task Every_function_compiles_and_every_valid_answer_arrives_intact(string category)
    {
        JsonNode[] questions = Read($"bfcl/{category}.functions.jsonl");
        Dictionary<string, JsonNode> answers = Read($"bfcl/{category}.answers.jsonl").ToDictionary(answer => (string)answer["id"], answer => answer["ground_truth"]);
        BfclFunction[] functions = [.. questions.SelectMany(question => question["function"].AsArray()).DistinctBy(json => json.ToJsonString()).Select((json, index) => new BfclFunction(json, $"F{index}"))];
        var project = new Project([.. functions.Select(function => function.Source)]);
        var tools = functions.ToDictionary(function => function.Json.ToJsonString(), function => (Function: function, Tool: project.Tools(function.Class)[0]));
        var schemas = tools.Values.ToDictionary(each => each.Tool, each => Schemas.Load(each.Tool.Schema));
        foreach ((BfclFunction function, Tool tool) in tools.Values)
        {
            Assert.Equal(((string)function.Json["description"]).Split((char[])null, StringSplitOptions.RemoveEmptyEntries), tool.Description.Split(' '));
        }

        int bound = 0;
        int contradictory = 0;
        foreach (JsonNode question in questions)
        {
            foreach ((string name, JsonNode choices) in answers[(string)question["id"]].AsArray().SelectMany(call => call.AsObject()))
            {
                (BfclFunction function, Tool tool) = tools[question["function"].AsArray().First(each => (string)each["name"] == name).ToJsonString()];
                Json.Schema.JsonSchema published = Schemas.Build(JsonElement.Parse(function.StandardSchema));
                foreach (string arguments in Enumerable.Range(0, Widest(choices)).Select(pick => Choose(choices, pick).ToJsonString()).Distinct())
                {
                    if (!published.Accepts(arguments))
                    {
                        contradictory++;
                        continue;
                    }

                    Assert.True(schemas[tool].Accepts(arguments), $"{name} {arguments}");
                    AssertArrived(JsonElement.Parse(arguments), JsonElement.Parse(await tool.Answer(arguments)), name);
                    bound++;
                }
            }
        }

        log.WriteLine($"{functions.Length} functions, {bound} answers bound, {contradictory} invalid under their own schema");
        Assert.True(bound >= questions.Length && contradictory < bound / 5, $"{bound} bound, {contradictory} skipped");
    }

    private static JsonNode[] Read(string path) => [.. File.ReadLines(Needs.Data(path)).Select(line => JsonNode.Parse(line))];

    private static int Widest(JsonNode node) => node switch
    {
        JsonObject members => members.Select(member => member.Value is JsonArray options ? Math.Max(1, options.Count) * Widest(options) : 1).DefaultIfEmpty(1).Max(),
        JsonArray items => items.Select(Widest).DefaultIfEmpty(1).Max(),
        _ => 1,
    };

    /// <summary>Each member lists the values that it may have, where "" means that it may be left out.</summary>
    private static JsonNode Choose(JsonNode node, int pick) => node switch
    {
        JsonObject members => new JsonObject(members
            .Select(member => KeyValuePair.Create(member.Key, member.Value is JsonArray { Count: > 0 } options ? Choose(options[pick % options.Count], pick / options.Count) : member.Value?.DeepClone()))
            .Where(member => member.Value?.ToJsonString() != "\"\"")),
        JsonArray items => new JsonArray([.. items.Select(item => Choose(item, pick))]),
        _ => node?.DeepClone(),
    };

    private static void AssertArrived(JsonElement sent, JsonElement received, string path)
    {
        if (sent.ValueKind == JsonValueKind.Object)
        {
            Assert.All(sent.EnumerateObject(), member => AssertArrived(member.Value, received.GetProperty(member.Name), $"{path}.{member.Name}"));
        }
        else if (sent.ValueKind == JsonValueKind.Array)
        {
            Assert.Equal(sent.GetArrayLength(), received.GetArrayLength());
            Assert.All(sent.EnumerateArray(), (item, index) => AssertArrived(item, received[index], $"{path}[{index}]"));
        }
        else
        {
            Assert.True(JsonElement.DeepEquals(sent, received), $"{path}: sent {sent}, received {received}");
        }
    }
}
