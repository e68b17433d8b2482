using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using TypedTools.Generator.Parsing;

namespace TypedTools.Analyzers;

/// <summary>Withdraws the trimming warning from a validation attribute that generated code enforces. Any other use keeps it.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ValidationTrimSuppressor : DiagnosticSuppressor
{
    private static readonly SuppressionDescriptor Descriptor = new("TTS0001", "IL2026", "Generated code enforces this attribute without reflection.");

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } = [Descriptor];

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        var enforced = new Lazy<HashSet<Location?>>(() => [.. EnforcedIn(context.Compilation.Assembly.GlobalNamespace, context).Select(attribute => attribute.Location())]);
        foreach (Diagnostic diagnostic in context.ReportedDiagnostics)
        {
            SyntaxNode? node = diagnostic.Location.SourceTree?.GetRoot(context.CancellationToken).FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true);
            if (node?.FirstAncestorOrSelf<AttributeSyntax>() is { } attribute && enforced.Value.Contains(attribute.GetLocation()))
            {
                context.ReportSuppression(Suppression.Create(Descriptor, diagnostic));
            }
        }
    }

    private static IEnumerable<AttributeData> EnforcedIn(ISymbol symbol, SuppressionAnalysisContext context)
    {
        var problems = new Problems();
        if (symbol is IMethodSymbol method)
        {
            ToolParser.Parse(method, context.Compilation, problems, context.CancellationToken);
        }
        else if (symbol is INamedTypeSymbol type && StructuredOutputParser.FindAttribute(type) is not null)
        {
            StructuredOutputParser.Parse(type, context.Compilation, problems, context.CancellationToken);
        }

        return symbol is INamespaceOrTypeSymbol container && !container.IsGenerated()
            ? problems.Enforced.Concat(container.GetMembers().SelectMany(member => EnforcedIn(member, context)))
            : problems.Enforced;
    }
}
