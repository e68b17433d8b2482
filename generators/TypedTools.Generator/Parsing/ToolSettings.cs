using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Reads <c>[Tool]</c> and <c>[MaxCalls]</c>. An override takes what it does not set from the methods that it overrides.</summary>
internal static class ToolSettings
{
    private const double MaxTimeoutSeconds = int.MaxValue / 1000;
    private const string MaxCalls = "MaxCalls", Approval = "RequiresApproval";

    private static readonly string[] Switches = [Approval, "Lazy", "ReadOnly", "Destructive", "Idempotent"];

    public static object? Find(IMethodSymbol? method, string name) => method is null
        ? null
        : (name == MaxCalls ? Limit(method).Argument() : method.ToolAttribute().Named(name)) ?? Find(method.OverriddenMethod, name);

    public static IEnumerable<Setting> Parse(IMethodSymbol method, AttributeData attribute, Problems problems)
    {
        CheckOverride(method, attribute, problems);
        if (Find(method, MaxCalls) is int calls)
        {
            if (calls < 1)
            {
                problems.Add(Rule.InvalidLimit, Limit(method).Location() ?? method.Location(), "[MaxCalls]", "at least 1");
            }

            yield return new(MaxCalls, Literals.Number(calls));
        }

        if (Find(method, "TimeoutSeconds") is double seconds)
        {
            if (seconds is not (>= 0.001 and <= MaxTimeoutSeconds))
            {
                problems.Add(Rule.InvalidLimit, attribute.LocationOf("TimeoutSeconds") ?? method.Location(), "TimeoutSeconds", $"from 0.001 to {Literals.Number(MaxTimeoutSeconds)}");
            }

            yield return new("TimeoutSeconds", Literals.Number(seconds));
        }

        foreach (string name in Switches)
        {
            if (Find(method, name) is bool isOn)
            {
                yield return new(name, isOn ? "true" : "false");
            }
        }
    }

    private static AttributeData? Limit(IMethodSymbol method) => method.Attribute(Symbols.Ours, "MaxCallsAttribute");

    // The base's tool calls the override too, so a guard that only the override had could be walked around.
    private static void CheckOverride(IMethodSymbol method, AttributeData attribute, Problems problems)
    {
        IMethodSymbol? inherited = method.OverriddenMethod;
        while (inherited is not null && inherited.ToolAttribute() is null)
        {
            inherited = inherited.OverriddenMethod;
        }

        if (inherited is null)
        {
            return;
        }

        Refuse(ToolMembers.ToolName(method) != ToolMembers.ToolName(inherited), "Name", attribute.LocationOf("Name"));
        Refuse(Find(method, Approval) is true != Find(inherited, Approval) is true, Approval, attribute.LocationOf(Approval));
        Refuse(!Equals(Find(method, MaxCalls), Find(inherited, MaxCalls)), "[MaxCalls]", Limit(method).Location());

        void Refuse(bool differs, string setting, Location? location)
        {
            if (differs)
            {
                problems.Add(Rule.OverrideDiffers, location ?? method.Location(), method.Name, setting, inherited.ContainingType.Name);
            }
        }
    }
}
