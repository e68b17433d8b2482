using TypedTools;

namespace Released.V1;

internal enum Target
{
    Staging,
    Production,
}

/// <summary>Where to deploy.</summary>
[StructuredOutput]
internal sealed partial record Deployment(Target Target);
