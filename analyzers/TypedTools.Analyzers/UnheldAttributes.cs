using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Analyzers;

/// <summary>
/// Warns of attributes that seem to guard a tool, but are on a declaration that the tool does not inherit from: one
/// that a derived class brings in, or one that is implemented explicitly.
/// </summary>
internal static class UnheldAttributes
{
    public static void AnalyzeType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (type.TypeKind == TypeKind.Interface || !type.AndBases().Any(HostParser.HasGeneratedTools))
        {
            return;
        }

        foreach (Counterpart counterpart in InInterfaces(type).Concat(InOverrides(type)))
        {
            Check(counterpart, type, context);
        }
    }

    private static IEnumerable<Counterpart> InInterfaces(INamedTypeSymbol type)
    {
        IEnumerable<IMethodSymbol> members = type.AllInterfaces
            .SelectMany(contract => contract.GetMembers())
            .OfType<IMethodSymbol>();
        foreach (IMethodSymbol member in members)
        {
            if (ToolLike(member, type) is not { } tool
                || type.FindImplementationForInterfaceMember(member) is not IMethodSymbol implementation)
            {
                continue;
            }

            // Otherwise the base class has had the warning.
            bool meetsHere = AreSame(tool.ContainingType, type)
                || !type.BaseType!.AllInterfaces.Contains(member.ContainingType, SymbolEqualityComparer.Default);
            bool isExplicit = !implementation.ExplicitInterfaceImplementations.IsEmpty;
            if (meetsHere && (isExplicit || AreSame(FirstDeclaration(implementation), FirstDeclaration(tool))))
            {
                yield return new Counterpart(tool, member);
            }

            if (isExplicit && (meetsHere || AreSame(implementation.ContainingType, type)))
            {
                yield return new Counterpart(tool, implementation);
            }
        }
    }

    private static IEnumerable<Counterpart> InOverrides(INamedTypeSymbol type)
    {
        foreach (IMethodSymbol method in type.GetMembers().OfType<IMethodSymbol>())
        {
            IMethodSymbol? tool = method.Overridden().FirstOrDefault(each => each.ToolAttribute() is not null);
            if (tool is not null && method.ToolAttribute() is null)
            {
                yield return new Counterpart(tool, method);
            }
        }
    }

    /// <summary>The nearest tool that has the member's name and parameters.</summary>
    private static IMethodSymbol? ToolLike(IMethodSymbol member, INamedTypeSymbol type) => type.AndBases()
        .SelectMany(owner => owner.GetMembers(member.Name))
        .OfType<IMethodSymbol>()
        .Where(method => method.ToolAttribute() is not null && method.Arity == member.Arity)
        .FirstOrDefault(method => TypesOf(method).SequenceEqual(TypesOf(member), SymbolEqualityComparer.Default));

    private static IEnumerable<ISymbol> TypesOf(IMethodSymbol method) =>
        method.Parameters.Select(parameter => parameter.Type);

    private static IMethodSymbol FirstDeclaration(IMethodSymbol method) =>
        method.Overridden().LastOrDefault() ?? method;

    private static bool AreSame(ISymbol first, ISymbol second) => SymbolEqualityComparer.Default.Equals(first, second);

    private static void Check(Counterpart counterpart, INamedTypeSymbol type, SymbolAnalysisContext context)
    {
        (IMethodSymbol tool, IMethodSymbol other) = counterpart;
        IReadOnlyList<IMethodSymbol> inherited = InheritedMethods.Of(tool);
        if (inherited.Contains(other, SymbolEqualityComparer.Default))
        {
            return;
        }

        foreach (IParameterSymbol parameter in tool.Parameters)
        {
            var inForce = new ParameterAttributes(parameter, inherited);
            IParameterSymbol declared = other.Parameters[parameter.Ordinal];
            IEnumerable<AttributeData> unheld = declared.GetAttributes()
                .Where(ParameterAttributes.AffectsBinding)
                .Where(attribute => !Holds(attribute, parameter, inForce, context));
            foreach (AttributeData attribute in unheld)
            {
                string detail = $"{attribute.Label()} in '{other.ContainingType.Display()}' does not hold "
                    + $"for the tool '{tool.ContainingType.Display()}.{tool.Name}', which does not inherit it; "
                    + "put it on that method's parameter, or on an override that is marked [Tool]";
                ISymbol nearest = new ISymbol[] { parameter, declared }
                    .FirstOrDefault(each => AreSame(each.ContainingType, type)) ?? type;
                var problem = new Problem(Rule.DeclarationsDisagree, nearest.Location(), [parameter.Name, detail]);
                context.ReportDiagnostic(problem.ToDiagnostic());
            }
        }
    }

    private static bool Holds(
        AttributeData attribute,
        IParameterSymbol parameter,
        ParameterAttributes inForce,
        SymbolAnalysisContext context)
    {
        if (inForce.HasTwinOf(attribute))
        {
            return true;
        }

        if (!ConstraintParser.IsValidation(attribute))
        {
            return false;
        }

        return inForce.Service is not null || IsImplied(attribute, parameter, inForce, context);
    }

    private static bool IsImplied(
        AttributeData validation,
        IParameterSymbol parameter,
        ParameterAttributes inForce,
        SymbolAnalysisContext context)
    {
        var unreported = new Problems();
        var types = new TypeParser(
            context.Compilation,
            parameter.ContainingType.OriginalDefinition,
            unreported,
            isInput: true,
            isStrict: false,
            context.CancellationToken);
        MemberModel wanted = Parse([validation]);
        MemberModel actual = Parse(inForce.InForce);
        bool isPresent = wanted.Presence != Presence.Required || actual.Presence == Presence.Required;
        return unreported.Enforced.Contains(validation)
            && isPresent
            && wanted.Constraints.All(constraint => ConstraintSet.Implies(actual.Constraints, constraint));

        MemberModel Parse(IReadOnlyList<AttributeData> attributes)
        {
            var site = new Site(parameter.Name, Location.None, parameter);
            var value = new InputValue(parameter.Type, attributes, site) { Default = DefaultValue.Of(parameter) };
            return value.Parse(parameter.Name, parameter.Name, description: "", types);
        }
    }

    /// <summary>A tool, and another declaration of what a reader takes for the same method.</summary>
    private sealed record Counterpart(IMethodSymbol Tool, IMethodSymbol Other);
}
