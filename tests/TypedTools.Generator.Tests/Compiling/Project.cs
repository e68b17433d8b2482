using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using TypedTools.Analyzers;

namespace TypedTools.Generator.Tests;

/// <summary>A user's project: compiled with the generator, then loaded and run.</summary>
internal sealed class Project
{
    public const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.Collections.Immutable;
        global using System.ComponentModel;
        global using System.ComponentModel.DataAnnotations;
        global using System.Text.Json;
        global using System.Text.Json.Nodes;
        global using System.Text.Json.Serialization;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using TypedTools;
        """;

    private Assembly _loaded;

    public Project(params string[] sources)
        : this(Compile(sources))
    {
    }

    public Project(Compilation input)
    {
        Run = Driver(input).RunGeneratorsAndUpdateCompilation(input, out Compilation output, out _).GetRunResult().Results[0];
        Assert.Null(Run.Exception);
        Output = output;
    }

    public static ImmutableArray<MetadataReference> References { get; } =
    [
        .. Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "System.*.dll")
            .Where(path => Regex.IsMatch(Path.GetFileName(path), @"^System\.(Private\.(CoreLib|Uri)|Runtime(\.Serialization\.Primitives)?|Collections.*|ComponentModel(\.Annotations|\.Primitives)?|Linq(\.Expressions|\.AsyncEnumerable)?|Memory|Text\.(Json|Reg.*))\.dll$"))
            .Append(typeof(Tool).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public GeneratorRunResult Run { get; }

    public Compilation Output { get; }

    public string GeneratedText => string.Concat(Run.GeneratedSources.Select(source => source.SourceText));

    public static CSharpCompilation Compile(string[] sources, DocumentationMode mode = DocumentationMode.None, string name = "App") => CSharpCompilation.Create(
        name,
        sources.Append(Usings).Select((source, index) => CSharpSyntaxTree.ParseText(source, new CSharpParseOptions(documentationMode: mode), $"File{index}.cs")),
        References,
        new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 9999, checkOverflow: true));

    public static GeneratorDriver Driver(Compilation input) => CSharpGeneratorDriver.Create(
        [new ToolGenerator().AsSourceGenerator()],
        parseOptions: (CSharpParseOptions)input.SyntaxTrees.First().Options,
        driverOptions: new(default, trackIncrementalGeneratorSteps: true));

    /// <summary>What our analyzers report.</summary>
    public Task<ImmutableArray<Diagnostic>> AnalyzeAsync() => Output.WithAnalyzers([new DeclarationAnalyzer(), new DocumentationAnalyzer()]).GetAnalyzerDiagnosticsAsync();

    /// <summary>Fails on any warning from the compiler.</summary>
    public byte[] Emit()
    {
        using var image = new MemoryStream();
        Diagnostic[] warnings = [.. Output.Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)];
        Assert.True(warnings.Length == 0, string.Join('\n', warnings.Take(5)));
        return image.ToArray();
    }

    public Assembly Load(params byte[][] libraries)
    {
        if (_loaded is null)
        {
            var context = new AssemblyLoadContext(null);
            _loaded = libraries.Append(Emit()).Select(image => context.LoadFromStream(new MemoryStream(image))).ToList()[^1];
        }

        return _loaded;
    }

    public T Static<T>(string type, string property) => (T)Load().GetType(type, throwOnError: true).GetProperty(property).GetValue(null);

    public ToolSet Tools(string type = "T") => Static<ToolSet>(type, "Tools");
}
