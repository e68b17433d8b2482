using System.Text.Json;
using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>A tool as a function.</summary>
internal sealed class ToolFunction : AIFunction
{
    private readonly ToolDeclaration _declaration;
    private readonly ToolFunctionOptions? _options;

    public ToolFunction(Tool tool, ToolFunctionOptions? options)
    {
        _declaration = new ToolDeclaration(tool, tool.Name);
        _options = options;
        Outermost = tool.RequiresApproval ? new ApprovalRequiredAIFunction(this) : this;
    }

    public Tool Tool => _declaration.Tool;

    /// <summary>
    /// What the user was handed. Anything else that leads here is the user's wrapper, and must not be peeled off.
    /// </summary>
    public AIFunction Outermost { get; }

    public override string Name => _declaration.Name;

    public override string Description => _declaration.Description;

    public override JsonElement JsonSchema => _declaration.JsonSchema;

    public override JsonElement? ReturnJsonSchema => _declaration.ReturnJsonSchema;

    public override IReadOnlyDictionary<string, object?> AdditionalProperties => _declaration.AdditionalProperties;

    protected override async ValueTask<object?> InvokeCoreAsync(
        AIFunctionArguments arguments,
        CancellationToken cancellationToken)
    {
        var context = new ToolContext { CallId = BridgedCall.NewId(), Services = arguments.Services };
        context = _options?.ConfigureContext?.Invoke(context, arguments) ?? context;
        ReadOnlyMemory<byte> json = FunctionValues.WriteArguments(arguments);
        ToolResult result = await BridgedCall.InvokeAsync(Tool, json, context, cancellationToken).ConfigureAwait(false);
        return ValueOf(result);
    }

    private static object ValueOf(ToolResult result)
    {
        if (result.IsError)
        {
            // Returned and not thrown: the function loop hides an exception's message from the model.
            return $"Error: {result.Text}";
        }

        if (result.Summary is { } summary)
        {
            return summary;
        }

        if (result.Content.Any(part => part is Media))
        {
            return result.Content.Select(PlainContent.Write).ToList();
        }

        bool isOnlyJson = !result.Json.IsEmpty && result.Json.Span.SequenceEqual(result.Utf8.Span);
        return isOnlyJson ? JsonBytes.Parse(result.Json) : result.Text;
    }
}
