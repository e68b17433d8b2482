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
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = Descriptors.For(Rule.MissingToolAttribute, Rule.NoDescription, Rule.UnknownParameter);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(Analyze, SymbolKind.Method);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        if (context.Symbol is IMethodSymbol { PartialDefinitionPart: null } method)
        {
            foreach (Problem problem in method.ToolAttribute() is null ? CheckOrdinary(method) : CheckTool(method))
            {
                context.ReportDiagnostic(problem.ToDiagnostic());
            }
        }
    }

    private static IEnumerable<Problem> CheckOrdinary(IMethodSymbol method) =>
        method.Attribute(Symbols.Ours, "MaxCallsAttribute").Location() is { } location ? [new(Rule.MissingToolAttribute, location, ["[MaxCalls]", method.Name])] : [];

    private static IEnumerable<Problem> CheckTool(IMethodSymbol method)
    {
        if (method.MethodKind == MethodKind.Ordinary && string.IsNullOrWhiteSpace(method.Description()))
        {
            yield return new(Rule.NoDescription, method.Location(), [method.Name]);
        }

        List<ParamTag> tags = DocComment.On(method).Parameters;
        List<string> undocumented = [.. method.Parameters.Select(parameter => parameter.Name).Except(tags.Select(tag => tag.Name))];
        ParamTag[] strays = [.. tags.Where(tag => !method.Parameters.Any(parameter => parameter.Name == tag.Name))];
        foreach (ParamTag tag in strays)
        {
            string? meant = undocumented.OrderBy(name => Distance(name, tag.Name))
                .FirstOrDefault(name => Distance(name, tag.Name) <= Math.Max(2, name.Length / 3) || (strays.Length == 1 && undocumented.Count == 1));
            undocumented.Remove(meant!);
            yield return new(Rule.UnknownParameter, tag.Location ?? method.Location(), [method.Name, tag.Name], Suggestion: meant);
        }
    }

    /// <summary>The fewest letters to add, drop or change, whatever their case.</summary>
    private static int Distance(string first, string second)
    {
        int[] row = [.. Enumerable.Range(0, second.Length + 1)];
        foreach (char letter in first)
        {
            int diagonal = row[0]++;
            for (int i = 1; i < row.Length; i++)
            {
                int changed = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(second[i - 1]) ? 0 : 1);
                diagonal = row[i];
                row[i] = Math.Min(changed, Math.Min(row[i], row[i - 1]) + 1);
            }
        }

        return row[second.Length];
    }
}
