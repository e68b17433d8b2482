using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Analyzers;

/// <summary>Reports why a tool or a structured output gets no code, or code that does less than it seems to.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DeclarationAnalyzer : DiagnosticAnalyzer
{
    private const string FromAnotherGenerator = "it uses a type that another source generator makes, "
        + "and generators cannot see each other's output; "
        + "declare that type yourself, or move it to another project";

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        Descriptors.Except(Rule.MissingToolAttribute, Rule.NoDescription, Rule.UnknownParameter);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        // Tools may be declared in files that another program wrote.
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(AnalyzeType, SymbolKind.NamedType);
        context.RegisterSymbolAction(UnheldAttributes.AnalyzeType, SymbolKind.NamedType);
        context.RegisterOperationAction(AnalyzeLocalFunction, OperationKind.LocalFunction);
        context.RegisterOperationAction(AnalyzeLambda, OperationKind.AnonymousFunction);
        context.RegisterSyntaxNodeAction(HiddenNames.AnalyzeMemberAccess, SyntaxKind.SimpleMemberAccessExpression);
        context.RegisterSyntaxNodeAction(HiddenNames.AnalyzeQualifiedName, SyntaxKind.QualifiedName);
    }

    private static void AnalyzeType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (!NeedsCode(type))
        {
            return;
        }

        IMethodSymbol[] tools = [.. ToolMembers.ToolsOf(type)];
        List<Problem> found = [];
        if (CheckHost(type, hasTools: tools.Length > 0) is { } hostProblem)
        {
            found.Add(hostProblem);
        }

        found.AddRange(CheckTools(tools, context));
        if (StructuredOutputParser.FindAttribute(type) is not null)
        {
            found.AddRange(CheckStructuredOutput(type, context));
        }

        // Two tools that share a type share its mistakes.
        IEnumerable<Problem> distinct = found
            .GroupBy(problem => (problem.Rule, problem.Location))
            .SelectMany(samePlace => samePlace.GroupBy(problem => problem.Cause))
            .Select(sameCause => sameCause.First());
        foreach (Problem problem in distinct)
        {
            context.ReportDiagnostic(problem.ToDiagnostic());
        }
    }

    private static void AnalyzeLocalFunction(OperationAnalysisContext context)
    {
        IMethodSymbol function = ((ILocalFunctionOperation)context.Operation).Symbol;
        if (function.ToolAttribute() is not null)
        {
            context.ReportDiagnostic(NotAMethod(function.Name, "local function", function.Location()));
        }
    }

    private static void AnalyzeLambda(OperationAnalysisContext context)
    {
        IMethodSymbol lambda = ((IAnonymousFunctionOperation)context.Operation).Symbol;
        if (lambda.ToolAttribute() is { } attribute)
        {
            context.ReportDiagnostic(NotAMethod("lambda", "lambda", attribute.Location()!));
        }
    }

    private static Diagnostic NotAMethod(string name, string kind, Location location)
    {
        string advice = $"it is a {kind}; make it a method of a partial class";
        return new Problem(Rule.UnsupportedMethod, location, [name, advice]).ToDiagnostic();
    }

    private static bool NeedsCode(INamedTypeSymbol type)
    {
        if (type.IsGenerated())
        {
            return false;
        }

        return StructuredOutputParser.FindAttribute(type) is not null
            || ToolMembers.ToolsOf(type).Any()
            || type.GetTypeMembers().Any(nested => !nested.IsExtension && NeedsCode(nested));
    }

    private static Problem? CheckHost(INamedTypeSymbol type, bool hasTools)
    {
        string? advice = HostParser.WhyClosed(type);
        if (hasTools)
        {
            advice ??= HostParser.WhyNoTools(type);
        }

        if (advice is not null)
        {
            string name = type.IsExtension ? "extension" : type.Name;
            return new Problem(Rule.UnsupportedHost, type.Location(), [name, advice]);
        }

        // Where only one of several parts lacks the word, the compiler says so.
        if (!HostParser.IsPartial(type) && type.DeclaringSyntaxReferences.Length == 1)
        {
            return new Problem(Rule.NotPartial, type.Location(), [type.Name]);
        }

        string property = HostParser.SetPropertyOf(type);
        if (hasTools && type.GetMembers(property).FirstOrDefault(member => !member.IsGenerated()) is { } taken)
        {
            return new Problem(Rule.MemberClash, taken.Location(), [property, type.Name, "rename it"]);
        }

        return null;
    }

    private static IReadOnlyList<Problem> CheckStructuredOutput(INamedTypeSymbol type, SymbolAnalysisContext context)
    {
        var problems = new Problems();
        StructuredOutputModel? output =
            StructuredOutputParser.Parse(type, context.Compilation, problems, context.CancellationToken);
        if (output is { Input: not null } && WasLeftUnfinished(type, output))
        {
            problems.Add(Rule.UnsupportedHost, type.Location(), type.Name, FromAnotherGenerator);
        }

        return problems.Found;
    }

    private static List<Problem> CheckTools(IMethodSymbol[] tools, SymbolAnalysisContext context)
    {
        List<Problem> found = [];
        Dictionary<string, IMethodSymbol> named = [];
        foreach (IMethodSymbol method in tools)
        {
            var problems = new Problems();
            ToolModel? tool = ToolParser.Parse(method, context.Compilation, problems, context.CancellationToken);
            if (tool is { Entry: { IsValid: true } entry })
            {
                if (named.TryGetValue(entry.ToolName, out IMethodSymbol? first))
                {
                    problems.Add(DuplicateName(entry.ToolName, first, method, tools));
                }
                else
                {
                    named[entry.ToolName] = method;
                }

                if (WasLeftUnfinished(method.ContainingType, entry))
                {
                    problems.Add(Rule.UnsupportedMethod, method.Location(), method.Name, FromAnotherGenerator);
                }
            }

            if (HasAuthorizeAttribute(method))
            {
                problems.Add(Rule.NotAuthorized, method.Location(), method.Name);
            }

            found.AddRange(problems.Found);
        }

        return found;
    }

    private static Problem DuplicateName(string name, IMethodSymbol first, IMethodSymbol second, IMethodSymbol[] tools)
    {
        string natural = Names.ToLegalToolName(ToolMembers.DefaultToolName(second));
        string free = Names.Unique(natural, candidate => tools.All(tool => ToolMembers.ToolName(tool) != candidate));
        Location location = second.ToolAttribute()!.LocationOf("Name") ?? second.Location();
        return new Problem(Rule.DuplicateToolName, location, [first.Name, second.Name, name], Suggestion: free);
    }

    // The generator left a property with nothing behind it, though nothing is wrong with what can be seen here.
    private static bool WasLeftUnfinished(INamedTypeSymbol type, ToolEntry entry) =>
        !type.GetMembers(entry.Property).IsEmpty && type.GetMembers(entry.Binding).IsEmpty;

    private static bool WasLeftUnfinished(INamedTypeSymbol type, StructuredOutputModel output) =>
        type.Interfaces.Any(contract => contract.Is(Symbols.Ours, "IStructuredOutput`1"))
        && type.GetMembers(output.Holder).IsEmpty;

    private static bool HasAuthorizeAttribute(IMethodSymbol method) => method.ContainingType.AndBases()
        .SelectMany(type => type.GetAttributes())
        .Concat(method.GetAttributes())
        .Any(each => each.AttributeClass.DerivesFrom("Microsoft.AspNetCore.Authorization", "AuthorizeAttribute"));
}
