using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using TypedTools.Generator.Parsing;

namespace TypedTools.Analyzers;

/// <summary>Reports what the author wrote, or left out, that never reaches the model.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DocumentationAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        Descriptors.For(Rule.MissingToolAttribute, Rule.NoDescription, Rule.UnknownParameter);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(Analyze, SymbolKind.Method);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        if (context.Symbol is not IMethodSymbol { PartialDefinitionPart: null } method)
        {
            return;
        }

        IEnumerable<Problem> problems = method.ToolAttribute() is null ? CheckOrdinary(method) : CheckTool(method);
        foreach (Problem problem in problems)
        {
            context.ReportDiagnostic(problem.ToDiagnostic());
        }
    }

    private static IEnumerable<Problem> CheckOrdinary(IMethodSymbol method)
    {
        if (method.Attribute(Symbols.Ours, "MaxCallsAttribute").Location() is not { } location)
        {
            return [];
        }

        return [new Problem(Rule.MissingToolAttribute, location, ["[MaxCalls]", method.Name])];
    }

    private static IEnumerable<Problem> CheckTool(IMethodSymbol method)
    {
        if (method.MethodKind == MethodKind.Ordinary && string.IsNullOrWhiteSpace(method.Description()))
        {
            yield return new Problem(Rule.NoDescription, method.Location(), [method.Name]);
        }

        List<ParamTag> tags = DocComment.On(method).Parameters;
        string[] names = [.. method.Parameters.Select(parameter => parameter.Name)];
        List<string> undocumented = [.. names.Except(tags.Select(tag => tag.Name))];
        ParamTag[] strays = [.. tags.Where(tag => !names.Contains(tag.Name))];
        foreach (ParamTag tag in strays)
        {
            bool isOnlyChoice = strays.Length == 1 && undocumented.Count == 1;
            string? meant = isOnlyChoice ? undocumented[0] : FindSimilar(tag.Name, undocumented);
            if (meant is not null)
            {
                undocumented.Remove(meant);
            }

            Location location = tag.Location ?? method.Location();
            yield return new Problem(Rule.UnknownParameter, location, [method.Name, tag.Name], Suggestion: meant);
        }
    }

    private static string? FindSimilar(string written, List<string> names) => names
        .OrderBy(name => Distance(name, written))
        .FirstOrDefault(name => Distance(name, written) <= Math.Max(2, name.Length / 3));

    /// <summary>The fewest letters to add, drop or change, whatever their case.</summary>
    private static int Distance(string first, string second)
    {
        int[] row = [.. Enumerable.Range(0, second.Length + 1)];
        foreach (char letter in first)
        {
            int diagonal = row[0];
            row[0]++;
            for (int i = 1; i < row.Length; i++)
            {
                bool isSame = char.ToUpperInvariant(letter) == char.ToUpperInvariant(second[i - 1]);
                int byChanging = isSame ? diagonal : diagonal + 1;
                int byAddingOrDropping = Math.Min(row[i], row[i - 1]) + 1;
                diagonal = row[i];
                row[i] = Math.Min(byChanging, byAddingOrDropping);
            }
        }

        return row[second.Length];
    }
}
