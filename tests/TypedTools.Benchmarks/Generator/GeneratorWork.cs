using System.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using TypedTools.Generator;

namespace TypedTools.Benchmarks;

/// <summary>Runs the generator over 1,000 tools: with nothing cached, or after an edit to one tool's description.</summary>
internal sealed class GeneratorWork : Work
{
    private const int Tools = 1000;
    private const string Edited = "Finds the orders of kind 0";

    private readonly SourceText[] _files;
    private readonly bool _cold;
    private readonly CSharpCompilation _empty = CSharpCompilation.Create(
        "Shop",
        references: Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "System*.dll")
            .Where(path => !path.Contains(".Native", StringComparison.Ordinal))
            .Append(typeof(Tool).Assembly.Location).Select(path => MetadataReference.CreateFromFile(path)),
        options: new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable));

    private Compilation _compilation;
    private GeneratorDriver _driver;
    private int _edits;

    public GeneratorWork(int files, bool cold)
    {
        _files = [.. Enumerable.Range(0, Tools).Chunk(Tools / files).Select(tools => SourceText.From(Source(tools)))];
        _cold = cold;
    }

    public override ValueTask RunAsync()
    {
        if (_cold || _driver is null)
        {
            _compilation = _empty.AddSyntaxTrees(_files.Select((text, i) => CSharpSyntaxTree.ParseText(text, path: $"Tools{i}.cs")));
            _driver = CSharpGeneratorDriver.Create(new ToolGenerator());
        }
        else
        {
            SyntaxTree tree = _compilation.SyntaxTrees.First();
            SourceText text = tree.GetText();
            int at = text.ToString(new TextSpan(0, 1000)).IndexOf(Edited, StringComparison.Ordinal) + Edited.Length;
            _compilation = _compilation.ReplaceSyntaxTree(tree, tree.WithChangedText(text.Replace(at, 6, $" {++_edits % 100_000:D5}")));
        }

        _driver = _driver.RunGenerators(_compilation);
        return default;
    }

    public override async Task CheckAsync()
    {
        long start = Stopwatch.GetTimestamp();
        await RunAsync();
        if (!_cold)
        {
            Console.WriteLine($"The generator's first run over {_files.Length} file(s), with any JIT compilation that it needs, took {Stopwatch.GetElapsedTime(start).TotalMilliseconds:F0} ms.");
            await RunAsync();
        }

        string[] sources = [.. _driver.GetRunResult().Results[0].GeneratedSources.Select(source => source.SourceText.ToString())];
        Expect($"{Tools} tools", $"{sources.Count(source => source.Contains("Finds the orders", StringComparison.Ordinal))} tools");
        Expect("1 as edited", $"{sources.Count(source => source.Contains($"{Edited} {_edits:D5}", StringComparison.Ordinal))} as edited");
    }

    private static string Source(int[] tools) => $$"""
        using System.Collections.Generic;
        using System.Threading;
        using System.Threading.Tasks;
        using TypedTools;

        namespace Area{{tools[0]}};

        public enum Status { Open, Paid, Shipped }

        public sealed record Filter(string Customer, Status? Status, List<string> Tags);

        public sealed record Order(string Id, decimal Total, Status Status);

        public static partial class Orders
        {
        {{string.Concat(tools.Select(Method))}}
        }
        """;

    private static string Method(int tool) => $"""
            /// <summary>Finds the orders of kind {tool} 00000.</summary>
            /// <param name="filter">Which orders to find.</param>
            /// <param name="limit">The most to return.</param>
            [Tool]
            public static Task<List<Order>> Find{tool}Async(Filter filter, int limit = 10, CancellationToken cancellation = default) => Task.FromResult(new List<Order>());

        """;
}
