using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>Converts tools and models to and from Microsoft.Extensions.AI.</summary>
public static class TypedToolsAIExtensions
{
    /// <summary>
    /// Returns a tool as a function, with its binder and its time-out. One that requires approval for any call
    /// becomes an <see cref="ApprovalRequiredAIFunction"/>. Its call limit is not counted, since that takes a run.
    /// </summary>
    /// <exception cref="ArgumentException">The tool has no handler.</exception>
    public static AIFunction AsAIFunction(this Tool tool, ToolFunctionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(tool);
        if (!tool.HasHandler)
        {
            throw new ArgumentException(
                $"The tool '{tool.Name}' has no handler. AsAITools makes a declaration of such a tool.",
                nameof(tool));
        }

        return new ToolFunction(tool, options).Outermost;
    }

    /// <summary>
    /// Returns tools as a list for <see cref="ChatOptions.Tools"/>. One without a handler becomes a declaration.
    /// </summary>
    public static IList<AITool> AsAITools(this IEnumerable<Tool> tools, ToolFunctionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(tools);
        return [.. tools.Select(Convert)];

        AITool Convert(Tool tool) =>
            tool.HasHandler ? tool.AsAIFunction(options) : new ToolDeclaration(tool, tool.Name);
    }

    /// <summary>
    /// Returns a function as a tool, with its need for approval. A declaration becomes a tool without a handler.
    /// </summary>
    public static Tool AsTool(this AIFunctionDeclaration function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return FunctionTool.Create(function);
    }

    /// <summary>Returns a chat client as a model. The caller still owns the client.</summary>
    public static IChatModel AsChatModel(this IChatClient client, ChatClientModelOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(client);
        return new ChatClientModel(client, options ?? new ChatClientModelOptions());
    }

    /// <summary>
    /// Returns a model as a chat client. Like any provider's client, it runs no functions by itself.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="settings">Settings for every request. A request's <see cref="ChatOptions"/> win over them.</param>
    public static IChatClient AsChatClient(this IChatModel model, ModelSettings? settings = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new ModelChatClient(model, settings ?? new ModelSettings());
    }
}
