using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace TypedTools.Testing;

/// <summary>The checks of an <see cref="EvalCase"/>.</summary>
public static class Expect
{
    /// <summary>The answer is this text, apart from white space at its ends.</summary>
    public static EvalCheck Text(string expected)
    {
        ArgumentNullException.ThrowIfNull(expected);
        return That($"is \"{expected}\"", run => run.Text.Trim() == expected.Trim());
    }

    /// <summary>The answer contains this text, in any letter case.</summary>
    public static EvalCheck Contains(string text)
    {
        ArgumentException.ThrowIfNullOrEmpty(text);
        return That($"contains \"{text}\"", run => run.Text.Contains(text, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>A regular expression matches somewhere in the answer.</summary>
    public static EvalCheck Matches(
        [StringSyntax(StringSyntaxAttribute.Regex)] string pattern,
        RegexOptions options = RegexOptions.None)
    {
        var regex = new Regex(pattern, options | RegexOptions.CultureInvariant, TimeSpan.FromSeconds(10));
        return That($"matches {pattern}", run => regex.IsMatch(run.Text));
    }

    /// <summary>
    /// The answer, which the run is asked to give as a <typeparamref name="T"/>, is a valid one for which
    /// <paramref name="condition"/> holds.
    /// </summary>
    public static EvalCheck Output<T>(Func<T, bool>? condition = null)
        where T : IStructuredOutput<T>
    {
        return new EvalCheck($"is a valid {T.OutputFormat.Name}", run => JudgeOutput(run, condition))
        {
            Output = T.OutputFormat,
        };
    }

    /// <summary>A model called this tool.</summary>
    /// <param name="tool">The tool's name.</param>
    /// <param name="arguments">
    /// A JSON object. The call must have each of its members with the same value, and may have others.
    /// </param>
    /// <exception cref="ArgumentException"><paramref name="arguments"/> is not a JSON object.</exception>
    public static EvalCheck Called(string tool, [StringSyntax(StringSyntaxAttribute.Json)] string? arguments = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(tool);
        JsonElement wanted = JsonText.TryParseObject(Encoding.UTF8.GetBytes(arguments ?? "{}"))
            ?? throw new ArgumentException("The expected arguments must be a JSON object.", nameof(arguments));
        return CallChecks.Any(
            $"calls {tool} {arguments}".TrimEnd(),
            call => CallChecks.IsTo(call, tool) && CallChecks.HasArguments(call, wanted));
    }

    /// <summary>No model called this tool or, with no name, any tool.</summary>
    public static EvalCheck NotCalled(string? tool = null)
    {
        if (tool is null)
        {
            return CallChecks.None("calls no tool", _ => true);
        }

        return CallChecks.None($"does not call {tool}", call => CallChecks.IsTo(call, tool));
    }

    /// <summary>
    /// The run used at most this many tokens, input and output together. It fails if a model gave no counts.
    /// </summary>
    public static EvalCheck MaxTokens(long tokens) => Ceiling($"uses at most {tokens} tokens", run =>
    {
        long used = run.Usage.TotalTokens;
        return new EvalVerdict(used <= tokens, $"It used {used}.");
    });

    /// <summary>
    /// The run cost at most this much. It fails if the run has no prices, or a model gave no token counts.
    /// </summary>
    public static EvalCheck MaxCost(decimal cost) => Ceiling($"costs at most {EvalFormat.Cost(cost)}", run =>
    {
        if (run.Usage.Cost is not { } spent)
        {
            const string Reason = "The cost is unknown. Add a PriceList's middleware to EvalOptions.Run.";
            return new EvalVerdict(Passed: false, Reason);
        }

        return new EvalVerdict(spent <= cost, $"It cost {EvalFormat.Cost(spent)}.");
    });

    /// <summary>A model, such as <c>Model("openai/gpt-4o")</c>, finds that the answer meets a criterion.</summary>
    public static EvalCheck Judge(Step judge, string criterion)
    {
        ArgumentNullException.ThrowIfNull(judge);
        ArgumentException.ThrowIfNullOrWhiteSpace(criterion);
        return new EvalCheck(
            $"judged: {criterion}",
            (run, cancellation) => ModelJudge.AskAsync(judge, criterion, run, cancellation));
    }

    /// <summary>A condition of your own holds.</summary>
    public static EvalCheck That(string name, Func<EvalContext, bool> condition)
    {
        ArgumentNullException.ThrowIfNull(condition);
        return That(name, (run, _) => ValueTask.FromResult(new EvalVerdict(condition(run))));
    }

    /// <summary>A function of your own gives the verdict. An exception from it fails the check.</summary>
    public static EvalCheck That(string name, Func<EvalContext, CancellationToken, ValueTask<EvalVerdict>> check)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(check);
        return new EvalCheck(name, check);
    }

    /// <summary>
    /// Every one of these passes. Those after a failure do not run, so a cheap check can guard a judge.
    /// </summary>
    public static EvalCheck All(params IEnumerable<EvalCheck> checks) => Combine("all", checks, decidedBy: false);

    /// <summary>At least one of these passes. Those after it do not run.</summary>
    public static EvalCheck Any(params IEnumerable<EvalCheck> checks) => Combine("any", checks, decidedBy: true);

    private static EvalCheck Combine(string word, IEnumerable<EvalCheck> checks, bool decidedBy)
    {
        EvalCheck[] all = EvalCheck.AtLeastOne(checks);
        string names = string.Join("; ", all.Select(check => check.Name));
        return new EvalCheck(
            $"{word} of ({names})",
            (run, cancellation) => RunUntilDecidedAsync(all, decidedBy, run, cancellation))
        {
            Output = EvalCheck.OutputOf(all),
        };
    }

    private static async ValueTask<EvalVerdict> RunUntilDecidedAsync(
        EvalCheck[] checks,
        bool decidedBy,
        EvalContext run,
        CancellationToken cancellationToken)
    {
        List<EvalCheckResult> results = [];
        foreach (EvalCheck check in checks)
        {
            EvalCheckResult result = await check.RunAsync(run, cancellationToken).ConfigureAwait(false);
            results.Add(result);
            if (result.Passed == decidedBy)
            {
                break;
            }
        }

        if (results[^1].Passed)
        {
            return new EvalVerdict(Passed: true);
        }

        IEnumerable<string> failures = results.Where(result => !result.Passed).Select(EvalFormat.Check);
        return new EvalVerdict(Passed: false, string.Join('\n', failures));
    }

    private static EvalVerdict JudgeOutput<T>(EvalContext run, Func<T, bool>? condition)
        where T : IStructuredOutput<T>
    {
        if (!T.OutputFormat.TryRead(Encoding.UTF8.GetBytes(run.Text), out T? value, out string? error))
        {
            return new EvalVerdict(Passed: false, error);
        }

        if (condition is not null && !condition(value))
        {
            return new EvalVerdict(Passed: false, "It is valid, but the condition does not hold.");
        }

        return new EvalVerdict(Passed: true);
    }

    private static EvalCheck Ceiling(string name, Func<EvalContext, EvalVerdict> judge) => new(name, run =>
    {
        if (run.Unmetered is { } model)
        {
            string reason = $"'{model}' gave a reply with no token counts, so the total is unknown.";
            return new EvalVerdict(Passed: false, reason);
        }

        return judge(run);
    });
}
