using System.Text.Json;
using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>A tool that a chat client can offer and cannot run.</summary>
internal sealed class ToolDeclaration(Tool tool, string name) : AIFunctionDeclaration
{
    /// <summary>The property by which OpenAI's clients are told to hold the model to the schema.</summary>
    public const string Strict = "strict";

    public Tool Tool => tool;

    public override string Name => name;

    public override string Description => tool.Description;

    public override JsonElement JsonSchema { get; } = JsonBytes.Parse(tool.Schema);

    public override JsonElement? ReturnJsonSchema =>
        tool.OutputSchema.IsEmpty ? null : JsonBytes.Parse(tool.OutputSchema);

    public override IReadOnlyDictionary<string, object?> AdditionalProperties =>
        tool.IsStrict ? new Dictionary<string, object?> { [Strict] = true } : base.AdditionalProperties;
}
