using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>How a tool runs as an <see cref="AIFunction"/>.</summary>
public sealed record ToolFunctionOptions
{
    /// <summary>
    /// Changes each call's context, to give it the user, a progress listener or the model's own call id.
    /// </summary>
    public Func<ToolContext, AIFunctionArguments, ToolContext>? ConfigureContext { get; init; }
}
