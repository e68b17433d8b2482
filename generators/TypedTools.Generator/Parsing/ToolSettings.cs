using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>
/// Reads <c>[Tool]</c> and <c>[MaxCalls]</c>. An override takes what it does not set from the methods that it
/// overrides.
/// </summary>
internal static class ToolSettings
{
    private const double MinTimeoutSeconds = 0.001;
    private const double MaxTimeoutSeconds = int.MaxValue / 1000;
    private const string MaxCalls = "MaxCalls";
    private const string Approval = "RequiresApproval";
    private const string Timeout = "TimeoutSeconds";

    private static readonly string[] Switches = [Approval, "Lazy", "ReadOnly", "Destructive", "Idempotent"];

    public static object? Find(IMethodSymbol? method, string name)
    {
        if (method is null)
        {
            return null;
        }

        object? own = name == MaxCalls ? CallLimit(method).Argument() : method.ToolAttribute().Named(name);
        return own ?? Find(method.OverriddenMethod, name);
    }

    public static EquatableArray<Setting> Parse(IMethodSymbol method, AttributeData attribute, Problems problems)
    {
        CheckOverride(method, attribute, problems);
        List<Setting> settings = [];
        if (Find(method, MaxCalls) is int calls)
        {
            if (calls < 1)
            {
                Location location = CallLimit(method).Location() ?? method.Location();
                problems.Add(Rule.InvalidLimit, location, "[MaxCalls]", "at least 1");
            }

            settings.Add(new Setting(MaxCalls, Literals.Number(calls)));
        }

        if (Find(method, Timeout) is double seconds)
        {
            if (seconds is not (>= MinTimeoutSeconds and <= MaxTimeoutSeconds))
            {
                Location location = attribute.LocationOf(Timeout) ?? method.Location();
                string range = $"from {Literals.Number(MinTimeoutSeconds)} to {Literals.Number(MaxTimeoutSeconds)}";
                problems.Add(Rule.InvalidLimit, location, Timeout, range);
            }

            settings.Add(new Setting(Timeout, Literals.Number(seconds)));
        }

        foreach (string name in Switches)
        {
            if (Find(method, name) is bool isOn)
            {
                settings.Add(new Setting(name, isOn ? "true" : "false"));
            }
        }

        return new EquatableArray<Setting>(settings);
    }

    private static AttributeData? CallLimit(IMethodSymbol method) =>
        method.Attribute(Symbols.Ours, "MaxCallsAttribute");

    private static bool RequiresApproval(IMethodSymbol method) => Find(method, Approval) is true;

    // The base's tool calls the override too, so a guard that only the override had could be walked around.
    private static void CheckOverride(IMethodSymbol method, AttributeData attribute, Problems problems)
    {
        IMethodSymbol? inherited = method.Overridden().FirstOrDefault(each => each.ToolAttribute() is not null);
        if (inherited is null)
        {
            return;
        }

        if (ToolMembers.ToolName(method) != ToolMembers.ToolName(inherited))
        {
            Refuse("Name", attribute.LocationOf("Name"));
        }

        if (RequiresApproval(method) != RequiresApproval(inherited))
        {
            Refuse(Approval, attribute.LocationOf(Approval));
        }

        if (!Equals(Find(method, MaxCalls), Find(inherited, MaxCalls)))
        {
            Refuse("[MaxCalls]", CallLimit(method).Location());
        }

        void Refuse(string setting, Location? location)
        {
            string owner = inherited.ContainingType.Name;
            problems.Add(Rule.OverrideDiffers, location ?? method.Location(), method.Name, setting, owner);
        }
    }
}
