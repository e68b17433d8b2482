using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Turns a <c>[Tool]</c> method into its model. The generator and the analyzer both come here, so they cannot disagree.</summary>
internal static class ToolParser
{
    /// <summary>Returns null if not even a property can be added for the method.</summary>
    public static ToolModel? Parse(IMethodSymbol method, Compilation compilation, Problems problems, CancellationToken cancellation)
    {
        if (method.ToolAttribute() is not { } attribute || method.Name.Length == 0 || method.MethodKind == MethodKind.Constructor)
        {
            return null;
        }

        if (WhyUnsupported(method) is { } advice)
        {
            problems.Add(Rule.UnsupportedMethod, method.Location(), method.Name, advice);
        }
        else if (method is { IsAsync: true, ReturnsVoid: true } || method.PartialImplementationPart is { IsAsync: true, ReturnsVoid: true })
        {
            problems.Add(Rule.AsyncVoid, method.Location(), method.Name);
        }

        bool isCallable = !problems.BlockGeneration;
        if (method.MethodKind != MethodKind.Ordinary || HostParser.Parse(method.ContainingType, compilation) is not { } host || ToolMembers.ClaimProperty(method, problems) is not { } property)
        {
            return null;
        }

        string name = ToolMembers.ToolName(method);
        if (!Names.IsLegalToolName(name))
        {
            string legal = Names.ToLegalToolName(name.Trim().Length == 0 ? Names.SnakeCase(Names.WithoutAsync(method.Name)) : name);
            problems.Add(new Problem(Rule.IllegalName, attribute.LocationOf("Name") ?? method.Location(), [name, legal], Suggestion: legal));
        }

        // The compiler reports an instance method in a static class.
        problems.IsIncomplete |= host.IsStatic && !method.IsStatic;
        MethodModel? parsed = isCallable ? ParseMethod(method, attribute, compilation, problems, cancellation) : null;
        bool isValid = !problems.BlockGeneration;
        string binding = HostParser.FreeName(method.ContainingType, Names.WithoutAsync(method.Name) + "ToolBinding");
        return new(new(host, name, property, binding, method.IsStatic || host.IsStatic, ToolMembers.HidesInherited(method.ContainingType, property, compilation), isValid), isValid ? parsed : null);
    }

    private static string? WhyUnsupported(IMethodSymbol method) => method switch
    {
        { MethodKind: MethodKind.ExplicitInterfaceImplementation } => "it implements an interface explicitly; make it an ordinary method",
        { MethodKind: not MethodKind.Ordinary } => "it is not an ordinary method; make it a method of a partial class",
        { IsGenericMethod: true } => "it is generic; add a method that calls it with concrete types, and mark that",
        { ReturnsByRef: true } or { ReturnsByRefReadonly: true } => "it returns by reference; return the value",
        { IsVararg: true } => "it takes __arglist; use params",
        { IsStatic: false, IsReadOnly: false, ContainingType.IsValueType: true } => "it would change a copy of its struct; make it readonly or static, or make the type a class",
        { IsPartialDefinition: true, PartialImplementationPart: null } => "it has no body; implement it",
        _ when method.Attribute("System.Diagnostics", "ConditionalAttribute") is not null => "it is [Conditional], so a call could report success without running; use #if in its body",
        _ when method.IsForbidden() => "it is obsolete, as an error; make that a warning, or remove [Tool]",
        _ => method.Parameters.FirstOrDefault(parameter => parameter.RefKind is RefKind.Ref or RefKind.Out) is { } parameter
            ? $"its parameter '{parameter.Name}' is ref or out; take a value, and return what changes"
            : null,
    };

    private static MethodModel ParseMethod(IMethodSymbol method, AttributeData attribute, Compilation compilation, Problems problems, CancellationToken cancellation)
    {
        // Code made from a signature that does not parse would only add errors of its own.
        problems.IsIncomplete |= method.Syntax() is MethodDeclarationSyntax syntax && (syntax.ParameterList.ContainsDiagnostics || syntax.ReturnType.ContainsDiagnostics);
        bool isStrict = ToolSettings.Find(method, "Strict") is true;
        var types = new TypeParser(compilation, method.ContainingType, problems, isInput: true, isStrict, cancellation);
        types.NoteUse(method);
        var arguments = new ParameterParser(types, DocComment.Of(method));
        EquatableArray<ParameterModel> parameters = new(method.Parameters.Select(arguments.Parse));
        if (method.Parameters.FirstOrDefault(each => each.RefKind == RefKind.RefReadOnlyParameter && parameters[each.Ordinal] is not { Source: ParameterSource.Model, IsSpan: false }) is { } borrowed)
        {
            problems.Add(Rule.UnsupportedMethod, method.Location(), method.Name, $"its parameter '{borrowed.Name}' is ref readonly; take it by value");
        }

        ResultModel result = ResultParser.Parse(method, new(compilation, method.ContainingType, problems, isInput: false, isStrict: false, cancellation));
        return new(Names.Escape(method.Name), method.Description(), isStrict, new(ToolSettings.Parse(method, attribute, problems)), parameters, arguments.ToTable(), result);
    }
}
