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
    public sealed override FixAllProvider GetFixAllProvider() => FixAllProvider.Create(FixAllAsync);

    /// <inheritdoc/>
    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        Document document = context.Document;
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            List<TextChange> changes =
                await FindChangesAsync(document, [diagnostic], context.CancellationToken).ConfigureAwait(false);
            if (changes.Count == 0)
            {
                continue;
            }

            var action = CodeAction.Create(
                _title,
                cancellation => ApplyAsync(document, [diagnostic], cancellation),
                equivalenceKey: _title);
            context.RegisterCodeFix(action, diagnostic);
        }
    }

    /// <summary>Returns the change for the diagnostic on a token, or null if it has no mechanical fix.</summary>
    private protected abstract TextChange? Fix(SyntaxToken token, Diagnostic diagnostic, SemanticModel model);

    private protected static string? Suggestion(Diagnostic diagnostic) =>
        diagnostic.Properties.GetValueOrDefault(RuleExtensions.Suggestion);

    private protected static TextChange Insert(int position, string text) => new(new TextSpan(position, 0), text);

    private static async Task<Document?> FixAllAsync(
        FixAllContext context,
        Document document,
        ImmutableArray<Diagnostic> diagnostics)
    {
        var fix = (TextFix)context.CodeFixProvider;
        return await fix.ApplyAsync(document, diagnostics, context.CancellationToken).ConfigureAwait(false);
    }

    private async Task<List<TextChange>> FindChangesAsync(
        Document document,
        IEnumerable<Diagnostic> diagnostics,
        CancellationToken cancellation)
    {
        SemanticModel model = (await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false))!;
        SyntaxNode root = await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false);
        return diagnostics
            .Select(diagnostic => Fix(root.FindToken(diagnostic.Location.SourceSpan.Start), diagnostic, model))
            .OfType<TextChange>()
            .Distinct()
            .OrderBy(change => change.Span.Start)
            .ToList();
    }

    private async Task<Document> ApplyAsync(
        Document document,
        IEnumerable<Diagnostic> diagnostics,
        CancellationToken cancellation)
    {
        SourceText text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        List<TextChange> changes = await FindChangesAsync(document, diagnostics, cancellation).ConfigureAwait(false);
        return document.WithText(text.WithChanges(changes));
    }
}
