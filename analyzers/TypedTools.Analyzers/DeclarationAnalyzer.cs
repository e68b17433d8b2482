using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Analyzers;

/// <summary>Reports why a tool or a structured output gets no code, or code that does less than it seems to.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DeclarationAnalyzer : DiagnosticAnalyzer
{
    private const string FromAnotherGenerator = "it uses a type that another source generator makes, and generators cannot see each other's output; declare that type yourself, or move it to another project";

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = Descriptors.Except(Rule.MissingToolAttribute, Rule.NoDescription, Rule.UnknownParameter);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        // Tools may be declared in files that another program wrote.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
        context.RegisterOperationAction(AnalyzeNestedFunction, OperationKind.LocalFunction, OperationKind.AnonymousFunction);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (!NeedsCode(type))
        {
            return;
        }

        IMethodSymbol[] tools = [.. ToolMembers.ToolsOf(type)];
        List<Problem> found = [.. CheckHost(type, tools.Length > 0), .. CheckTools(tools, context)];
        if (StructuredOutputParser.FindAttribute(type) is not null)
        {
            var problems = new Problems();
            if (StructuredOutputParser.Parse(type, context.Compilation, problems, context.CancellationToken) is { Input: not null } output
                && type.Interfaces.Any(contract => contract.Is(Symbols.Ours, "IStructuredOutput`1")) && type.GetMembers(output.Holder).IsEmpty)
            {
                problems.Add(Rule.UnsupportedHost, type.Location(), type.Name, FromAnotherGenerator);
            }

            found.AddRange(problems.Found);
        }

        // Two tools that share a type share its mistakes.
        foreach (IGrouping<(Rule, Location), Problem> same in found.GroupBy(problem => (problem.Rule, problem.Location)))
        {
            foreach (Problem problem in same.GroupBy(problem => problem.Cause).Select(group => group.First()))
            {
                context.ReportDiagnostic(problem.ToDiagnostic());
            }
        }
    }

    private static void AnalyzeNestedFunction(OperationAnalysisContext context)
    {
        IMethodSymbol function = (context.Operation as ILocalFunctionOperation)?.Symbol
            ?? ((IAnonymousFunctionOperation)context.Operation).Symbol;
        if (function.ToolAttribute() is { } attribute)
        {
            bool isLocal = function.MethodKind == MethodKind.LocalFunction;
            string[] arguments = [isLocal ? function.Name : "lambda", $"it is a {(isLocal ? "local function" : "lambda")}; make it a method of a partial class"];
            context.ReportDiagnostic(new Problem(Rule.UnsupportedMethod, isLocal ? function.Location() : attribute.Location()!, arguments).ToDiagnostic());
        }
    }

    private static bool NeedsCode(INamedTypeSymbol type) =>
        !type.IsGenerated() && (StructuredOutputParser.FindAttribute(type) is not null || ToolMembers.ToolsOf(type).Any() || type.GetTypeMembers().Any(each => !each.IsExtension && NeedsCode(each)));

    private static IEnumerable<Problem> CheckHost(INamedTypeSymbol type, bool hasTools)
    {
        if ((HostParser.WhyClosed(type) ?? (hasTools ? HostParser.WhyNoTools(type) : null)) is { } advice)
        {
            yield return new(Rule.UnsupportedHost, type.Location(), [type.IsExtension ? "extension" : type.Name, advice]);
        }
        else if (!HostParser.IsPartial(type) && type.DeclaringSyntaxReferences.Length == 1)
        {
            // Where only one of several parts lacks the word, the compiler says so.
            yield return new(Rule.NotPartial, type.Location(), [type.Name]);
        }
        else if (hasTools && HostParser.SetPropertyOf(type) is var property && type.GetMembers(property).FirstOrDefault(member => !member.IsGenerated()) is { } taken)
        {
            yield return new(Rule.MemberClash, taken.Location(), [property, type.Name, "rename it"]);
        }
    }

    private static IEnumerable<Problem> CheckTools(IMethodSymbol[] tools, SymbolAnalysisContext context)
    {
        Dictionary<string, IMethodSymbol> named = [];
        foreach (IMethodSymbol method in tools)
        {
            var problems = new Problems();
            if (ToolParser.Parse(method, context.Compilation, problems, context.CancellationToken) is { Entry: { IsValid: true } entry })
            {
                if (named.TryGetValue(entry.ToolName, out IMethodSymbol? first))
                {
                    string free = Names.Unique(Names.ToLegalToolName(Names.SnakeCase(Names.WithoutAsync(method.Name))), name => !tools.Any(tool => ToolMembers.ToolName(tool) == name));
                    problems.Add(new Problem(Rule.DuplicateToolName, method.ToolAttribute()!.LocationOf("Name") ?? method.Location(), [first.Name, method.Name, entry.ToolName], Suggestion: free));
                }
                else
                {
                    named[entry.ToolName] = method;
                }

                // The generator left a property with nothing behind it, though nothing is wrong with what can be seen here.
                if (!method.ContainingType.GetMembers(entry.Property).IsEmpty && method.ContainingType.GetMembers(entry.Binding).IsEmpty)
                {
                    problems.Add(Rule.UnsupportedMethod, method.Location(), method.Name, FromAnotherGenerator);
                }
            }

            if (method.GetAttributes().Concat(method.ContainingType.AndBases().SelectMany(type => type.GetAttributes()))
                .Any(attribute => attribute.AttributeClass.DerivesFrom("Microsoft.AspNetCore.Authorization", "AuthorizeAttribute")))
            {
                problems.Add(Rule.NotAuthorized, method.Location(), method.Name);
            }

            foreach (Problem problem in problems.Found)
            {
                yield return problem;
            }
        }
    }
}
