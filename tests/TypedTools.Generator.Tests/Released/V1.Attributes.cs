namespace Released.V1;

// These hide the real attributes, so that today's generator leaves this namespace alone. The 1.0.0 generator
// compiled V1.Values.cs, V1.Desks.cs and V1.Deployment.cs without them, and wrote the folder Generated.
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ToolAttribute : Attribute
{
    public bool RequiresApproval { get; set; }

    public double TimeoutSeconds { get; set; }

    public bool Lazy { get; set; }

    public bool ReadOnly { get; set; }

    public bool Destructive { get; set; }

    public bool Idempotent { get; set; }
}

[AttributeUsage(AttributeTargets.Method)]
internal sealed class MaxCallsAttribute(int count) : Attribute
{
    public int Count => count;
}

[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class ToolServiceAttribute : Attribute;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class StructuredOutputAttribute : Attribute;
