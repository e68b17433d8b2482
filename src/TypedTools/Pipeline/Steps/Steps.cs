using System.Runtime.CompilerServices;

namespace TypedTools;

/// <summary>Makes the steps of a workflow. Import it with <c>using static TypedTools.Steps;</c>.</summary>
public static class Steps
{
    /// <summary>Asks the registry's default model, and runs its tool calls until it answers.</summary>
    public static Step Model() => new ModelStep(run => run.Providers.GetModel(run.Providers.DefaultModel));

    /// <summary>Asks a model, and runs its tool calls until it answers.</summary>
    /// <param name="name">The model, as <c>provider/model</c>.</param>
    /// <param name="fallbacks">
    /// Models to try in turn when a request fails before any of its output was streamed.
    /// </param>
    public static Step Model(string name, params IEnumerable<string> fallbacks)
    {
        ArgumentNullException.ThrowIfNull(fallbacks);
        string[] names = [name, .. fallbacks];
        Array.ForEach(names, each => ArgumentException.ThrowIfNullOrWhiteSpace(each, nameof(name)));
        if (names.Length == 1)
        {
            return new ModelStep(run => run.Providers.GetModel(name));
        }

        return new ModelStep(run => new FailoverModel(names.Select(run.Providers.GetModel)));
    }

    /// <summary>Asks any model, and runs its tool calls until it answers.</summary>
    public static Step Model(IChatModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new ModelStep(_ => model);
    }

    /// <summary>Runs steps in order. Only a pause or an exception stops it early.</summary>
    public static Step Compose(params IEnumerable<Step> steps)
    {
        ArgumentNullException.ThrowIfNull(steps);
        Step[] all = [.. steps];
        Array.ForEach(all, step => ArgumentNullException.ThrowIfNull(step, nameof(steps)));
        return all is [Step only] ? only : new ComposeStep(all);
    }

    /// <summary>Runs steps in order with instructions, tools and rules that end with the scope.</summary>
    public static Step Scope(ScopeOptions options, params IEnumerable<Step> steps)
    {
        ArgumentNullException.ThrowIfNull(options);
        return new ScopeStep(options, Compose(steps));
    }

    /// <summary>Runs a step if a condition holds, and otherwise another or none.</summary>
    public static Step When(Func<Conversation, bool> condition, Step then, Step? otherwise = null)
    {
        ArgumentNullException.ThrowIfNull(condition);
        ArgumentNullException.ThrowIfNull(then);
        return new WhenStep(condition, then, otherwise);
    }

    /// <summary>Looks at the conversation and leaves it as it is.</summary>
    public static Step Tap(Action<Conversation> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return Step.From(conversation =>
        {
            action(conversation);
            return conversation;
        });
    }

    /// <summary>Looks at the conversation, waits for that to finish, and leaves it as it is.</summary>
    [OverloadResolutionPriority(1)]
    public static Step Tap(Func<Conversation, Task> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return Step.From(async (conversation, _) =>
        {
            await action(conversation).ConfigureAwait(false);
            return conversation;
        });
    }

    /// <inheritdoc cref="Tap(Func{Conversation, Task})"/>
    public static Step Tap(Func<Conversation, ValueTask> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return Tap(conversation => action(conversation).AsTask());
    }

    /// <inheritdoc cref="Tap(Func{Conversation, Task})"/>
    public static Step Tap<TIgnored>(Func<Conversation, ValueTask<TIgnored>> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return Tap(conversation => action(conversation).AsTask());
    }

    /// <summary>
    /// Runs a step again when it throws. The next attempt sees the tool calls that the failed one made, and limits and
    /// usage go on counting.
    /// </summary>
    public static Step Retry(Step step, RetryOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(step);
        return new RetryStep(step, options ?? new RetryOptions());
    }

    /// <summary>
    /// Makes a tool by which the model hands the conversation to another step, which goes on with its own instructions
    /// and tools.
    /// </summary>
    public static Tool Handoff(string name, string description, Step target)
    {
        ArgumentNullException.ThrowIfNull(target);
        return Handoff(name, description, () => target);
    }

    /// <summary>
    /// Makes a handoff whose target is looked up when it is taken, so that steps can hand off to each other.
    /// </summary>
    public static Tool Handoff(string name, string description, Func<Step> target)
    {
        ArgumentNullException.ThrowIfNull(target);
        return HandoffBinding.Create(name, description, target);
    }
}
