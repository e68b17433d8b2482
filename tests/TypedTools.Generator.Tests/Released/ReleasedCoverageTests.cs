using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TypedTools.Generator.Tests;

/// <summary>Measures how much of the contract with generated code the released fixture uses.</summary>
public class ReleasedCoverageTests
{
    private const string Contract = "TypedTools.CompilerServices.";

    private static readonly SymbolDisplayFormat AsShipped = new(
        typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypesAndNamespaces,
        genericsOptions: SymbolDisplayGenericsOptions.IncludeTypeParameters,
        memberOptions: SymbolDisplayMemberOptions.IncludeContainingType | SymbolDisplayMemberOptions.IncludeParameters,
        parameterOptions: SymbolDisplayParameterOptions.IncludeModifiers
            | SymbolDisplayParameterOptions.IncludeType
            | SymbolDisplayParameterOptions.IncludeName
            | SymbolDisplayParameterOptions.IncludeDefaultValue,
        miscellaneousOptions: SymbolDisplayMiscellaneousOptions.UseSpecialTypes);

    [Fact]
    public void The_fixture_uses_every_shipped_member_for_generated_code()
    {
        CSharpCompilation fixture = CompileFixture();
        string[] shipped = ShippedMembers();
        string[] notGenerated = [.. shipped.Except(UsedIn(fixture, ".g.cs"))];

        Assert.Empty(fixture.GetDiagnostics().Where(each => each.Severity == DiagnosticSeverity.Error));
        Assert.InRange(shipped.Length, 127, int.MaxValue);
        Assert.Empty(notGenerated.Except(UsedIn(fixture, "NeverGenerated.cs")));
        Assert.Equal(
            [
                "GeneratedOutputFormat<T>.TryRead",
                "JsonInput.JsonInput",
                "JsonOutput.JsonOutput",
                "ObjectCursor.ObjectCursor",
                "ToolMethod.Destructive.get",
                "ToolMethod.Idempotent.get",
                "ToolMethod.Lazy.get",
                "ToolMethod.MaxCalls.get",
                "ToolMethod.ReadOnly.get",
                "ToolMethod.RequiresApproval.get",
                "ToolMethod.TimeoutSeconds.get",
                "ValueReader<T>.Invoke",
                "ValueWriter<T>.Invoke",
            ],
            notGenerated.Select(member => member[Contract.Length..].Split('(')[0]).Order(StringComparer.Ordinal));
    }

    private static string[] ShippedMembers() =>
    [
        .. File.ReadLines(Path.Combine(Needs.RepositoryRoot, "src", "TypedTools", "PublicAPI.Shipped.txt"))
            .Select(Signature)
            .Where(member => member.StartsWith(Contract, StringComparison.Ordinal)),
    ];

    /// <summary>Drops modifiers, nullable marks and the return type, by which no overloads differ.</summary>
    private static string Signature(string line) =>
        Regex.Replace(line, @"^(abstract|override|static|virtual) |scoped |[!?]| -> .*", "");

    private static CSharpCompilation CompileFixture()
    {
        string folder = Path.Combine(Needs.RepositoryRoot, "tests", "TypedTools.Generator.Tests", "Released");
        IEnumerable<SyntaxTree> trees = Directory.GetFiles(folder, "*V1.*.cs", SearchOption.AllDirectories)
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path))
            .Append(CSharpSyntaxTree.ParseText(Project.Usings + "global using System.Linq;"));
        IEnumerable<MetadataReference> references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(path => Regex.IsMatch(Path.GetFileName(path), @"^(System\.|Microsoft\.Extensions\.|TypedTools\.dll)"))
            .Select(path => MetadataReference.CreateFromFile(path));
        return CSharpCompilation.Create("Fixture", trees, references, new(OutputKind.DynamicallyLinkedLibrary));
    }

    private static IEnumerable<string> UsedIn(CSharpCompilation fixture, string fileSuffix) => fixture.SyntaxTrees
        .Where(tree => tree.FilePath.EndsWith(fileSuffix, StringComparison.Ordinal))
        .Select(tree => fixture.GetSemanticModel(tree))
        .SelectMany(model => model.SyntaxTree.GetRoot().DescendantNodes().SelectMany(node => UsedBy(node, model)))
        .Select(Signature);

    private static IEnumerable<string> UsedBy(SyntaxNode node, SemanticModel model)
    {
        ISymbol symbol = node switch
        {
            MethodDeclarationSyntax method => model.GetDeclaredSymbol(method).OverriddenMethod,
            SimpleNameSyntax or BaseObjectCreationExpressionSyntax or ConstructorInitializerSyntax =>
                model.GetSymbolInfo(node).Symbol,
            _ => null,
        };
        string name = symbol?.OriginalDefinition.ToDisplayString(AsShipped);
        bool isAssigned = node.Parent is AssignmentExpressionSyntax assignment && assignment.Left == node;
        return symbol switch
        {
            INamedTypeSymbol => [name],
            IPropertySymbol => [name + (isAssigned ? ".init" : ".get")],

            // A delegate's type is used by the lambda that is passed for it.
            IMethodSymbol method => [name, .. method.Parameters.Select(TypeName)],
            _ => [],
        };
    }

    private static string TypeName(IParameterSymbol parameter) =>
        parameter.Type.OriginalDefinition.ToDisplayString(AsShipped);
}
