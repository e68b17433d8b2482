using System.Collections.Immutable;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace TypedTools.Docs.Tests;

/// <summary>Compiles the C# blocks of a page, in order, as one program. A block marked <c>csharp error</c> is left out.</summary>
internal static partial class Page
{
    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using TypedTools;
        global using static TypedTools.Steps;
        """;

    private static readonly string[] Hidden = ["TypedTools.Generator", "TypedTools.Analyzers", "TypedTools.Docs.Tests", "Quickstart"];

    private static readonly MetadataReference[] References = [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
        .Where(path => !Hidden.Contains(Path.GetFileNameWithoutExtension(path)))
        .Select(path => MetadataReference.CreateFromFile(path))];

    public static async Task<string[]> ErrorsAsync(string markdown)
    {
        CompilationUnitSyntax[] blocks = [.. Block().Matches(markdown).Select(match => SyntaxFactory.ParseCompilationUnit(match.Groups[1].Value))];
        MemberDeclarationSyntax[] members = [.. blocks.SelectMany(block => block.Members).OrderBy(member => member is not GlobalStatementSyntax)];
        string program = string.Join('\n', blocks.SelectMany(block => block.Usings).Select(line => line.ToString()).Distinct().Concat(members.Select(member => member.ToFullString())));
        OutputKind kind = members is [GlobalStatementSyntax, ..] ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary;
        var compilation = CSharpCompilation.Create(
            "Page", [CSharpSyntaxTree.ParseText(program), CSharpSyntaxTree.ParseText(Usings)], References, new(kind, nullableContextOptions: NullableContextOptions.Enable));

        CSharpGeneratorDriver.Create([.. Instances<IIncrementalGenerator>("TypedTools.Generator")]).RunGeneratorsAndUpdateCompilation(compilation, out Compilation generated, out ImmutableArray<Diagnostic> crashes);
        ImmutableArray<Diagnostic> found = await generated.WithAnalyzers([.. Instances<DiagnosticAnalyzer>("TypedTools.Analyzers")]).GetAllDiagnosticsAsync();
        return [.. crashes.Concat(found)
            .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error || diagnostic.Id.StartsWith("TT", StringComparison.Ordinal))
            .Select(diagnostic => $"{diagnostic.Id} {diagnostic.GetMessage(null)} at: {diagnostic.Location.SourceTree?.GetText().Lines.GetLineFromPosition(diagnostic.Location.SourceSpan.Start)}")];
    }

    private static IEnumerable<T> Instances<T>(string assembly) =>
        Assembly.Load(assembly).GetTypes().Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(T))).Select(type => (T)Activator.CreateInstance(type));

    [GeneratedRegex(@"^ *```csharp\n(.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
