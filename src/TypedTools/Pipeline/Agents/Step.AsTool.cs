namespace TypedTools;

public abstract partial class Step
{
    /// <summary>Makes a sub-agent: a tool that runs this step on a prompt and returns its answer.</summary>
    /// <param name="name">The tool's name.</param>
    /// <param name="description">What the calling model is told that it does.</param>
    /// <param name="options">
    /// Its settings when something other than a run calls it, such as an MCP client; by default, those in the caller's
    /// services. In a run it shares the run's.
    /// </param>
    public Tool AsTool(string name, string description, RunOptions? options = null) =>
        AsTool(name, description, new PromptInput(), options);

    /// <summary>Makes a sub-agent whose input is typed and validated.</summary>
    /// <typeparam name="TInput">A <c>[StructuredOutput]</c> type that is a JSON object.</typeparam>
    /// <param name="name">The tool's name.</param>
    /// <param name="description">What the calling model is told that it does.</param>
    /// <param name="prompt">Words the input for the sub-agent. By default it gets the JSON.</param>
    /// <param name="options">
    /// Its settings when something other than a run calls it, such as an MCP client; by default, those in the caller's
    /// services. In a run it shares the run's.
    /// </param>
    public Tool AsTool<TInput>(
        string name,
        string description,
        Func<TInput, string>? prompt = null,
        RunOptions? options = null)
        where TInput : IStructuredOutput<TInput> =>
        AsTool(name, description, new TypedInput<TInput>(TInput.OutputFormat, prompt), options);

    private Tool AsTool(string name, string description, AgentInput input, RunOptions? options)
    {
        ToolDefinition definition = Tool.Define(name, description, input.Schema);
        return new Tool(definition, new AgentBinding(this, input, options));
    }
}
