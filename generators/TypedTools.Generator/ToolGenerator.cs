using System.Collections.Immutable;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using TypedTools.Generator.Discovery;
using TypedTools.Generator.Emit;
using TypedTools.Generator.Model;

namespace TypedTools.Generator;

/// <summary>
/// Generates the code behind <c>[Tool]</c> and <c>[StructuredOutput]</c>. It reports nothing: the analyzer does.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class ToolGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValueProvider<ModelCache> cache = context.CompilationProvider
            .Select(static (compilation, cancellation) => ProjectOutline.Of(compilation, cancellation))
            .Select(static (_, _) => new ModelCache());
        IncrementalValuesProvider<FileModel> files = cache
            .Combine(context.CompilationProvider)
            .SelectMany(static (pair, cancellation) => pair.Left.Read(pair.Right, cancellation));

        IncrementalValuesProvider<ToolModel> tools = files.SelectMany(static (file, _) => file.Tools);
        IncrementalValuesProvider<StructuredOutputModel> outputs = files.SelectMany(static (file, _) => file.Outputs);
        IncrementalValuesProvider<EquatableArray<ToolEntry>> sets = tools
            .Select(static (tool, _) => tool.Entry)
            .Collect()
            .SelectMany(static (entries, _) => GroupByHost(entries));

        context.RegisterSourceOutput(tools, static (sink, tool) => Add(sink, ToolEmitter.Emit(tool)));
        context.RegisterSourceOutput(sets, static (sink, set) => Add(sink, ToolSetEmitter.Emit(set)));
        context.RegisterSourceOutput(outputs, static (sink, model) => Add(sink, StructuredOutputEmitter.Emit(model)));
    }

    private static IEnumerable<EquatableArray<ToolEntry>> GroupByHost(ImmutableArray<ToolEntry> entries) => entries
        .GroupBy(entry => entry.Host.Type)
        .Select(group => new EquatableArray<ToolEntry>(group));

    private static void Add(SourceProductionContext sink, SourceFile file) =>
        sink.AddSource(file.HintName, SourceText.From(file.Text, Encoding.UTF8));
}
