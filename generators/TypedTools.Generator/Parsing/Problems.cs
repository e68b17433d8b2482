using Microsoft.CodeAnalysis;

namespace TypedTools.Generator.Parsing;

/// <param name="Rule">The kind of mistake.</param>
/// <param name="Location">Where it is shown.</param>
/// <param name="Arguments">The arguments of its message.</param>
/// <param name="Cause">What is wrong, so that a mistake which is reached twice is reported once.</param>
/// <param name="Suggestion">The name that a code fix writes.</param>
internal sealed record Problem(
    Rule Rule,
    Location Location,
    string[] Arguments,
    object? Cause = null,
    string? Suggestion = null);

/// <summary>What the parser found. The analyzer reports it; the generator only asks whether to go on.</summary>
internal sealed class Problems
{
    private readonly List<Problem> _found = [];

    public IReadOnlyList<Problem> Found => _found;

    /// <summary>
    /// The validation attributes that generated code stands in for, so that their own reflection never runs.
    /// </summary>
    public HashSet<AttributeData> Enforced { get; } = [];

    /// <summary>Whether a type did not resolve. That is the compiler's to report.</summary>
    public bool IsIncomplete { get; set; }

    public bool BlockGeneration => IsIncomplete || _found.Exists(problem => problem.Rule.IsError());

    public void Add(Rule rule, Location location, params string[] arguments) =>
        Add(new Problem(rule, location, arguments));

    public void Add(Problem problem)
    {
        if (!IsKnown(problem))
        {
            _found.Add(problem);
        }
    }

    private bool IsKnown(Problem problem) =>
        problem.Cause is { } cause && _found.Exists(known => known.Rule == problem.Rule && cause.Equals(known.Cause));
}
