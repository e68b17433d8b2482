namespace TypedTools.Generator.Model;

/// <summary>What a validation attribute asks of a value that is not null.</summary>
internal abstract record Constraint;

internal sealed record RangeConstraint(Bound? Min, Bound? Max) : Constraint;

/// <param name="Json">The bound as the schema states it.</param>
/// <param name="IsExclusive">Whether the bound itself is refused.</param>
/// <param name="Test">The comparison in C#, in which <c>{0}</c> is the value. Null if the type cannot break it.</param>
internal sealed record Bound(string Json, bool IsExclusive, string? Test);

internal sealed record LengthConstraint(int? Min, int? Max) : Constraint;

internal sealed record PatternConstraint(string Pattern, int TimeoutMilliseconds) : Constraint;

internal sealed record ValuesConstraint(bool AreAllowed, EquatableArray<Literal> Values) : Constraint;

internal sealed record EmailConstraint : Constraint;

internal sealed record UrlConstraint : Constraint;

internal sealed record NotBlankConstraint : Constraint;

/// <summary>A constant in both languages. Some, such as NaN, have no JSON.</summary>
internal sealed record Literal(string CSharp, string? Json);
