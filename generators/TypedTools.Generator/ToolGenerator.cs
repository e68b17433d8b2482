using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using TypedTools.Generator.Discovery;
using TypedTools.Generator.Emit;
using TypedTools.Generator.Model;

namespace TypedTools.Generator;

/// <summary>Generates the code behind <c>[Tool]</c> and <c>[StructuredOutput]</c>. It reports nothing: the analyzer does.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ToolGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValueProvider<ModelCache> cache = context.CompilationProvider
            .Select(static (compilation, _) => ProjectOutline.Of(compilation))
            .Select(static (_, _) => new ModelCache());
        IncrementalValuesProvider<FileModel> files = cache
            .Combine(context.CompilationProvider)
            .SelectMany(static (pair, cancellation) => pair.Left.Read(pair.Right, cancellation));

        IncrementalValuesProvider<ToolModel> tools = files.SelectMany(static (file, _) => file.Tools);
        IncrementalValuesProvider<StructuredOutputModel> outputs = files.SelectMany(static (file, _) => file.Outputs);
        IncrementalValuesProvider<EquatableArray<ToolEntry>> sets = tools
            .Select(static (tool, _) => tool.Entry)
            .Collect()
            .SelectMany(static (entries, _) => entries.GroupBy(entry => entry.Host.Type).Select(group => new EquatableArray<ToolEntry>(group)));

        context.RegisterSourceOutput(tools, static (output, tool) => Add(output, ToolEmitter.Emit(tool)));
        context.RegisterSourceOutput(sets, static (output, set) => Add(output, ToolSetEmitter.Emit(set)));
        context.RegisterSourceOutput(outputs, static (output, model) => Add(output, StructuredOutputEmitter.Emit(model)));
    }

    private static void Add(SourceProductionContext output, SourceFile file) => output.AddSource(file.HintName, SourceText.From(file.Text, Encoding.UTF8));
}
