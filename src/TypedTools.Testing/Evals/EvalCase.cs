namespace TypedTools.Testing;

/// <summary>An input, and what the run on it must satisfy.</summary>
public sealed class EvalCase
{
    /// <summary>Makes a case from a prompt.</summary>
    /// <exception cref="ArgumentException">The name is blank, or there is no check.</exception>
    public EvalCase(string name, string prompt, params IEnumerable<EvalCheck> checks)
        : this(name, Message.User(prompt), checks)
    {
    }

    /// <summary>Makes a case from a message, which may hold media.</summary>
    /// <exception cref="ArgumentException">The name is blank, or there is no check.</exception>
    public EvalCase(string name, Message message, params IEnumerable<EvalCheck> checks)
        : this(name, new Conversation([message]), checks)
    {
    }

    /// <summary>Makes a case that continues a conversation.</summary>
    /// <exception cref="ArgumentException">The name is blank, or there is no check.</exception>
    public EvalCase(string name, Conversation input, params IEnumerable<EvalCheck> checks)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(input);
        Name = name;
        Input = input;
        Checks = EvalCheck.AtLeastOne(checks);
    }

    /// <summary>What filters, reports and recordings know it by.</summary>
    public string Name { get; }

    /// <summary>What the step is given.</summary>
    public Conversation Input { get; }

    /// <summary>What must all pass.</summary>
    public IReadOnlyList<EvalCheck> Checks { get; }

    /// <summary>The time for the run and its checks, in place of <see cref="EvalOptions.Timeout"/>.</summary>
    public TimeSpan? Timeout { get; init; }

    internal string Prompt => Input.History.LastOrDefault(message => message.Role == MessageRole.User)?.Text ?? "";
}
