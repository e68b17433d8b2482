using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CodeActions;

namespace TypedTools.CodeFixes;

/// <summary>A fix that is one small change of text, and so leaves the user's formatting alone.</summary>
public abstract class TextFix : CodeFixProvider
{
    private readonly string _title;

    private protected TextFix(string title, params Rule[] rules)
    {
        _title = title;
        FixableDiagnosticIds = [.. rules.Select(rule => rule.Id())];
    }

    /// <inheritdoc/>
    public sealed override ImmutableArray<string> FixableDiagnosticIds { get; }

    /// <inheritdoc/>
    public sealed override FixAllProvider GetFixAllProvider() => FixAllProvider.Create(static async (context, document, diagnostics) =>
        await ((TextFix)context.CodeFixProvider).ApplyAsync(document, diagnostics, context.CancellationToken).ConfigureAwait(false));

    /// <inheritdoc/>
    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            if ((await FindChangesAsync(context.Document, [diagnostic], context.CancellationToken).ConfigureAwait(false)).Count > 0)
            {
                context.RegisterCodeFix(CodeAction.Create(_title, cancellation => ApplyAsync(context.Document, [diagnostic], cancellation), _title), diagnostic);
            }
        }
    }

    /// <summary>Returns the change for the diagnostic on a token, or null if it has no mechanical fix.</summary>
    private protected abstract TextChange? Fix(SyntaxToken token, Diagnostic diagnostic, SemanticModel model);

    private protected static string? Suggestion(Diagnostic diagnostic) => diagnostic.Properties.GetValueOrDefault(RuleExtensions.Suggestion);

    private protected static TextChange Insert(int position, string text) => new(new TextSpan(position, 0), text);

    private async Task<List<TextChange>> FindChangesAsync(Document document, IEnumerable<Diagnostic> diagnostics, CancellationToken cancellation)
    {
        SemanticModel model = (await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false))!;
        SyntaxNode root = await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false);
        return [.. diagnostics
            .Select(diagnostic => Fix(root.FindToken(diagnostic.Location.SourceSpan.Start), diagnostic, model))
            .OfType<TextChange>()
            .Distinct()
            .OrderBy(change => change.Span.Start)];
    }

    private async Task<Document> ApplyAsync(Document document, IEnumerable<Diagnostic> diagnostics, CancellationToken cancellation)
    {
        SourceText text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        return document.WithText(text.WithChanges(await FindChangesAsync(document, diagnostics, cancellation).ConfigureAwait(false)));
    }
}
