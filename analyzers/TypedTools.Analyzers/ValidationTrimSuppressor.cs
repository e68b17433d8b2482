using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using TypedTools.Generator.Parsing;

namespace TypedTools.Analyzers;

/// <summary>
/// Withdraws the trimming warning from a validation attribute that generated code enforces. Any other use keeps it.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ValidationTrimSuppressor : DiagnosticSuppressor
{
    private static readonly SuppressionDescriptor Descriptor = new(
        id: "TTS0001",
        suppressedDiagnosticId: "IL2026",
        justification: "Generated code enforces this attribute without reflection.");

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } = [Descriptor];

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        HashSet<Location?>? enforced = null;
        foreach (Diagnostic diagnostic in context.ReportedDiagnostics)
        {
            if (AttributeAt(diagnostic.Location, context.CancellationToken) is not { } attribute)
            {
                continue;
            }

            enforced ??= FindEnforced(context);
            if (enforced.Contains(attribute.GetLocation()))
            {
                context.ReportSuppression(Suppression.Create(Descriptor, diagnostic));
            }
        }
    }

    private static AttributeSyntax? AttributeAt(Location location, CancellationToken cancellation)
    {
        SyntaxNode? root = location.SourceTree?.GetRoot(cancellation);
        SyntaxNode? node = root?.FindNode(location.SourceSpan, getInnermostNodeForTie: true);
        return node?.FirstAncestorOrSelf<AttributeSyntax>();
    }

    private static HashSet<Location?> FindEnforced(SuppressionAnalysisContext context)
    {
        IEnumerable<AttributeData> attributes = EnforcedIn(context.Compilation.Assembly.GlobalNamespace, context);
        return [.. attributes.Select(attribute => attribute.Location())];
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

        if (symbol is not INamespaceOrTypeSymbol container || container.IsGenerated())
        {
            return problems.Enforced;
        }

        return container.GetMembers()
            .SelectMany(member => EnforcedIn(member, context))
            .Concat(problems.Enforced);
    }
}
