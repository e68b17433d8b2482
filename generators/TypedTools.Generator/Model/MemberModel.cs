namespace TypedTools.Generator.Model;

internal enum Presence
{
    Required,
    Optional,

    /// <summary>Optional, and null stands for the default.</summary>
    Defaulted,

    /// <summary>Required unless it turns out to have an initial value, which compiled code does not show.</summary>
    RequiredUnlessPreset,
}

internal enum Assignment
{
    Constructor,
    Initializer,

    /// <summary>Set after construction, where an initializer cannot do it.</summary>
    Later,

    /// <summary>Set after construction, and only if given, so that an initial value survives.</summary>
    LaterIfGiven,
}

internal enum Omission
{
    Never,
    WhenNull,
    WhenDefault,
}

/// <summary>A parameter, property, field or tuple element. <paramref name="Name"/> is as C# spells it.</summary>
internal sealed record MemberModel(string Name, string JsonName, TypeModel Type, string Description)
{
    public Presence Presence { get; init; }

    public Assignment Assignment { get; init; }

    public Omission Omission { get; init; }

    /// <summary>The C# for its value when it is left out.</summary>
    public string Initial { get; init; } = "default";

    /// <summary>The default that the schema states.</summary>
    public string? DefaultJson { get; init; }

    public EquatableArray<Constraint> Constraints { get; init; }

    /// <summary>Whether C# has it as a nullable value type, though <c>[Required]</c> rules null out.</summary>
    public bool IsNullableInCode { get; init; }

    /// <summary>The type of a variable that holds it.</summary>
    public TypeModel Storage => IsNullableInCode ? new NullableType(Type, IsValueType: true) : Type;

    public Accessor? Getter { get; init; }

    public Accessor? Setter { get; init; }
}

internal enum AccessorKind
{
    Constructor,
    Method,
    Field,
}

/// <summary>An <c>[UnsafeAccessor]</c>: the way to a member that is private or init-only, with no reflection.</summary>
/// <param name="Kind">What it reaches.</param>
/// <param name="Target">The member's name in metadata.</param>
/// <param name="Returns">The return type.</param>
/// <param name="Parameters">The parameter list.</param>
/// <param name="Generics">The type parameters of a generic owner, which the accessor's class must repeat.</param>
internal sealed record Accessor(
    AccessorKind Kind,
    string Target,
    string Returns,
    string Parameters,
    Generics? Generics);

/// <summary>The class of a generic accessor. With no <paramref name="Home"/>, it is beside its callers.</summary>
internal sealed record Generics(string Parameters, string Constraints, string Arguments, AccessorHome? Home);

/// <summary>Where an accessor's class is declared, to be rid of type parameters that its target lacks.</summary>
/// <param name="Type">The type around it, or null for a class that is local to the file.</param>
/// <param name="Qualifier">What a caller writes before its name.</param>
internal sealed record AccessorHome(PartialType? Type, string Qualifier);
