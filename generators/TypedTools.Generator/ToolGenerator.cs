using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using TypedTools.Generator.Emit;
using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator;

/// <summary>Generates the code behind <c>[Tool]</c> and <c>[StructuredOutput]</c>. It reports nothing: the analyzer does.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ToolGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<ToolModel> tools = context.SyntaxProvider
            .ForAttributeWithMetadataName("TypedTools.ToolAttribute", static (node, _) => node is MethodDeclarationSyntax, ParseTool)
            .Where(static tool => tool is not null)!;
        IncrementalValuesProvider<EquatableArray<ToolEntry>> sets = tools
            .Select(static (tool, _) => tool.Entry)
            .Collect()
            .SelectMany(static (entries, _) => entries.GroupBy(entry => entry.Host.Type).Select(group => new EquatableArray<ToolEntry>(group)));
        IncrementalValuesProvider<StructuredOutputModel> outputs = context.SyntaxProvider
            .ForAttributeWithMetadataName("TypedTools.StructuredOutputAttribute", static (node, _) => node is TypeDeclarationSyntax, ParseOutput)
            .Where(static output => output is not null)!;

        context.RegisterSourceOutput(tools, static (output, tool) => Add(output, ToolEmitter.Emit(tool)));
        context.RegisterSourceOutput(sets, static (output, set) => Add(output, ToolSetEmitter.Emit(set)));
        context.RegisterSourceOutput(outputs, static (output, model) => Add(output, StructuredOutputEmitter.Emit(model)));
    }

    private static ToolModel? ParseTool(GeneratorAttributeSyntaxContext context, CancellationToken cancellation) =>
        context.TargetSymbol is IMethodSymbol method && Owns(context, method.ToolAttribute())
            ? ToolParser.Parse(method.PartialDefinitionPart ?? method, context.SemanticModel.Compilation, new(), cancellation)
            : null;

    private static StructuredOutputModel? ParseOutput(GeneratorAttributeSyntaxContext context, CancellationToken cancellation) =>
        context.TargetSymbol is INamedTypeSymbol type && Owns(context, StructuredOutputParser.FindAttribute(type))
            ? StructuredOutputParser.Parse(type, context.SemanticModel.Compilation, new(), cancellation)
            : null;

    // With the attribute on two parts of a partial declaration, only one may make the file.
    private static bool Owns(GeneratorAttributeSyntaxContext context, AttributeData? first) =>
        first?.ApplicationSyntaxReference is { } syntax && syntax.SyntaxTree == context.TargetNode.SyntaxTree && context.TargetNode.Span.Contains(syntax.Span);

    private static void Add(SourceProductionContext output, SourceFile file) => output.AddSource(file.HintName, SourceText.From(file.Text, Encoding.UTF8));
}
