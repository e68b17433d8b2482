using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using TypedTools.Generator.Parsing;

namespace TypedTools.Analyzers;

/// <summary>The wording of every rule. Each has a section in docs/diagnostics.md.</summary>
internal static class Descriptors
{
    private static readonly Dictionary<Rule, DiagnosticDescriptor> All = new[]
    {
        Describe(
            Rule.NotPartial,
            "The type must be partial",
            "Add 'partial' to '{0}', so that code can be generated inside it"),
        Describe(
            Rule.UnsupportedMethod,
            "The method cannot be a tool",
            "'{0}' cannot be a tool: {1}"),
        Describe(
            Rule.UnsupportedType,
            "The type is not supported",
            "'{0}' has the type '{1}', which is not supported: {2}"),
        Describe(
            Rule.NoConstructor,
            "The type cannot be made from JSON",
            "'{0}' has the type '{1}', which cannot be made from JSON: {2}"),
        Describe(
            Rule.DuplicateToolName,
            "Two tools have the same name",
            "'{0}' and '{1}' are both the tool '{2}'; give one another name with [Tool(Name = ...)]"),
        Describe(
            Rule.MemberClash,
            "A generated member's name is taken",
            "The property '{0}' cannot be generated, because '{1}' has a member of that name; {2}"),
        Describe(
            Rule.DuplicateJsonName,
            "Two members have the same JSON name",
            "'{0}' takes the JSON name '{1}', which is in use; give it another with {2}"),
        Describe(
            Rule.IllegalName,
            "Providers reject the tool's name",
            "Providers reject the tool name '{0}'; "
                + "use 1 to 64 ASCII letters, digits, '_' and '-' "
                + "that start with a letter or '_', such as '{1}'"),
        Describe(
            Rule.InvalidLimit,
            "A limit is out of range",
            "{0} must be {1}; correct it, or remove it for no limit"),
        Describe(
            Rule.MissingToolAttribute,
            "The attribute needs [Tool]",
            "{0} has no effect, because '{1}' is not a tool; add [Tool], or remove it"),
        Describe(
            Rule.NoDescription,
            "The tool has no description",
            "A model cannot tell when to call '{0}'; add a <summary> doc comment or [Description]"),
        Describe(
            Rule.UnknownParameter,
            "A <param> tag names no parameter",
            "'{0}' has no parameter '{1}', so the model will not see this text; correct the name, or remove the tag"),
        Describe(
            Rule.UnfitConstraint,
            "The constraint does not fit",
            "{0} does not fit '{1}': {2}; correct it or remove it"),
        Describe(
            Rule.UnfitDefault,
            "The default breaks a constraint",
            "The default of '{1}', {2}, breaks {0}; change one of them"),
        Describe(
            Rule.NotStrict,
            "Strict mode cannot express the shape",
            "'{0}' is {1}, which strict mode cannot express; "
                + "use a record or a list of records, or remove 'Strict = true'"),
        Describe(
            Rule.NotEnforced,
            "The validation is not enforced",
            "{0} on '{1}' is not enforced; check it in the method and throw a ToolException"),
        Describe(
            Rule.AsyncVoid,
            "A tool cannot be async void",
            "'{0}' is async void, so its end and its errors cannot be seen; return Task"),
        Describe(
            Rule.MissingSchema,
            "A converted value has no schema",
            "A model cannot tell what '{1}' reads for '{0}'; state its schema with [ToolSchema]"),
        Describe(
            Rule.InvalidSchema,
            "The stated schema is not usable",
            "The [ToolSchema] of '{0}' must be one JSON object with no $ref; correct it"),
        Describe(
            Rule.UnsupportedHost,
            "Code cannot be generated in the type",
            "Code cannot be generated in '{0}': {1}"),
        Describe(
            Rule.NotHonoured,
            "The serializer setting has no effect",
            "{0} on '{1}' has no effect in a tool; {2}"),
        Describe(
            Rule.NotAuthorized,
            "[Authorize] does not guard a tool",
            "[Authorize] is not checked when a model calls '{0}'; "
                + "authorize the endpoint that serves the tool, or check ToolContext.UserId in the method"),
        Describe(
            Rule.OverrideDiffers,
            "An override changes a tool's name or guard",
            "'{0}' cannot change {1}, because the tool of '{2}' calls this override too; "
                + "set it there, or on the Tool at run time"),
        Describe(
            Rule.DeclarationsDisagree,
            "The declarations of a parameter disagree",
            "The declarations of '{0}' disagree: {1}"),
        Describe(
            Rule.HiddenName,
            "A generated property hides a name",
            "Here '{0}' means the property that is generated in '{1}', which hides your own '{0}'; write '{2}'"),
    }.ToDictionary(each => each.Rule, each => each.Descriptor);

    public static ImmutableArray<DiagnosticDescriptor> For(params IEnumerable<Rule> rules) =>
        [.. rules.Select(rule => All[rule])];

    public static ImmutableArray<DiagnosticDescriptor> Except(params Rule[] rules) => For(All.Keys.Except(rules));

    public static Diagnostic ToDiagnostic(this Problem problem)
    {
        ImmutableDictionary<string, string?> properties =
            ImmutableDictionary<string, string?>.Empty.Add(RuleExtensions.Suggestion, problem.Suggestion);
        return Diagnostic.Create(All[problem.Rule], problem.Location, properties, [.. problem.Arguments]);
    }

    private static (Rule Rule, DiagnosticDescriptor Descriptor) Describe(Rule rule, string title, string message)
    {
        // An error means that no code was generated, so hiding it would only move the failure to run time.
        var descriptor = new DiagnosticDescriptor(
            id: rule.Id(),
            title: title,
            messageFormat: message,
            category: "TypedTools",
            defaultSeverity: rule.IsError() ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
            isEnabledByDefault: true,
            description: $"See {rule.Id()} in docs/diagnostics.md.",
            customTags: rule.IsError() ? [WellKnownDiagnosticTags.NotConfigurable] : []);
        return (rule, descriptor);
    }
}
