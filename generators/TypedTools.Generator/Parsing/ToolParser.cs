using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>
/// Turns a <c>[Tool]</c> method into its model. The generator and the analyzer both come here, so they cannot disagree.
/// </summary>
internal static class ToolParser
{
    /// <summary>Returns null if not even a property can be added for the method.</summary>
    public static ToolModel? Parse(
        IMethodSymbol method,
        Compilation compilation,
        Problems problems,
        CancellationToken cancellation)
    {
        AttributeData? attribute = method.ToolAttribute();
        if (attribute is null || method.Name.Length == 0 || method.MethodKind == MethodKind.Constructor)
        {
            return null;
        }

        CheckCallable(method, problems);
        bool isCallable = !problems.BlockGeneration;
        INamedTypeSymbol type = method.ContainingType;
        if (method.MethodKind != MethodKind.Ordinary || HostParser.Parse(type, compilation) is not { } host)
        {
            return null;
        }

        string? property = ToolMembers.ClaimProperty(method, problems);
        if (property is null)
        {
            return null;
        }

        string name = ToolMembers.ToolName(method);
        CheckName(name, method, attribute, problems);
        if (host.IsStatic && !method.IsStatic)
        {
            // The compiler reports an instance method in a static class.
            problems.IsIncomplete = true;
        }

        MethodModel? parsed = null;
        if (isCallable)
        {
            parsed = ParseMethod(method, attribute, compilation, problems, cancellation);
        }

        var entry = new ToolEntry(
            Host: host,
            ToolName: name,
            Property: property,
            Binding: HostParser.FreeName(type, Names.WithoutAsync(method.Name) + "ToolBinding"),
            IsStatic: method.IsStatic || host.IsStatic,
            HidesInherited: ToolMembers.HidesInherited(type, property, compilation),
            IsValid: !problems.BlockGeneration);
        return new ToolModel(entry, entry.IsValid ? parsed : null);
    }

    private static void CheckCallable(IMethodSymbol method, Problems problems)
    {
        if (WhyUnsupported(method) is { } advice)
        {
            problems.Add(Rule.UnsupportedMethod, method.Location(), method.Name, advice);
        }
        else if (IsAsyncVoid(method) || IsAsyncVoid(method.PartialImplementationPart))
        {
            problems.Add(Rule.AsyncVoid, method.Location(), method.Name);
        }
    }

    private static bool IsAsyncVoid(IMethodSymbol? method) => method is { IsAsync: true, ReturnsVoid: true };

    private static string? WhyUnsupported(IMethodSymbol method) => method switch
    {
        { MethodKind: MethodKind.ExplicitInterfaceImplementation } =>
            "it implements an interface explicitly; make it an ordinary method",
        { MethodKind: not MethodKind.Ordinary } =>
            "it is not an ordinary method; make it a method of a partial class",
        { IsGenericMethod: true } =>
            "it is generic; add a method that calls it with concrete types, and mark that",
        { ReturnsByRef: true } or { ReturnsByRefReadonly: true } =>
            "it returns by reference; return the value",
        { IsVararg: true } =>
            "it takes __arglist; use params",
        { IsStatic: false, IsReadOnly: false, ContainingType.IsValueType: true } =>
            "it would change a copy of its struct; make it readonly or static, or make the type a class",
        { IsPartialDefinition: true, PartialImplementationPart: null } =>
            "it has no body; implement it",
        _ when method.Attribute("System.Diagnostics", "ConditionalAttribute") is not null =>
            "it is [Conditional], so a call could report success without running; use #if in its body",
        _ when method.IsForbidden() =>
            "it is obsolete, as an error; make that a warning, or remove [Tool]",
        _ when method.Parameters.FirstOrDefault(each => each.RefKind is RefKind.Ref or RefKind.Out) is { } parameter =>
            $"its parameter '{parameter.Name}' is ref or out; take a value, and return what changes",
        _ => null,
    };

    private static void CheckName(string name, IMethodSymbol method, AttributeData attribute, Problems problems)
    {
        if (Names.IsLegalToolName(name))
        {
            return;
        }

        string meant = string.IsNullOrWhiteSpace(name) ? ToolMembers.DefaultToolName(method) : name;
        string legal = Names.ToLegalToolName(meant);
        Location location = attribute.LocationOf("Name") ?? method.Location();
        problems.Add(new Problem(Rule.IllegalName, location, [name, legal], Suggestion: legal));
    }

    private static MethodModel ParseMethod(
        IMethodSymbol method,
        AttributeData attribute,
        Compilation compilation,
        Problems problems,
        CancellationToken cancellation)
    {
        if (HasSyntaxErrors(method))
        {
            // Code made from a signature that does not parse would only add errors of its own.
            problems.IsIncomplete = true;
        }

        INamedTypeSymbol host = method.ContainingType;
        bool isStrict = ToolSettings.Find(method, "Strict") is true;
        var inputTypes = new TypeParser(compilation, host, problems, isInput: true, isStrict, cancellation);
        inputTypes.NoteUse(method);
        inputTypes.NoteUse(method.ReturnType);

        var arguments = new ParameterParser(method, inputTypes);
        var parameters = new EquatableArray<ParameterModel>(method.Parameters.Select(arguments.Parse));
        CheckRefReadOnly(method, parameters, problems);

        var outputTypes = new TypeParser(compilation, host, problems, isInput: false, isStrict: false, cancellation);
        ResultModel result = ResultParser.Parse(method, outputTypes);
        EquatableArray<Setting> settings = ToolSettings.Parse(method, attribute, problems);
        return new MethodModel(
            Name: Names.Escape(method.Name),
            Description: method.Description(),
            IsStrict: isStrict,
            Settings: settings,
            Parameters: parameters,
            Input: arguments.ToTable(),
            Result: result,
            ExactCall: ExactCallParser.Parse(method));
    }

    private static bool HasSyntaxErrors(IMethodSymbol method) =>
        method.Syntax() is MethodDeclarationSyntax syntax
        && (syntax.ParameterList.ContainsDiagnostics || syntax.ReturnType.ContainsDiagnostics);

    // Only a field of the arguments is a variable that such a parameter can refer to.
    private static void CheckRefReadOnly(IMethodSymbol method, EquatableArray<ParameterModel> models, Problems problems)
    {
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            bool isField = models[parameter.Ordinal] is { Source: ParameterSource.Model, IsSpan: false };
            if (parameter.RefKind == RefKind.RefReadOnlyParameter && !isField)
            {
                string advice = $"its parameter '{parameter.Name}' is ref readonly; take it by value";
                problems.Add(Rule.UnsupportedMethod, method.Location(), method.Name, advice);
                return;
            }
        }
    }
}
