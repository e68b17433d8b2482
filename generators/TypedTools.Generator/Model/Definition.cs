namespace TypedTools.Generator.Model;

/// <summary>A type that needs code of its own. <paramref name="Id"/> is an identifier, unique in its table.</summary>
internal abstract record Definition(string Id, string Name, string Description);

internal sealed record EnumDefinition(
    string Id,
    string Name,
    string Description,
    bool IsFlags,
    EquatableArray<EnumValue> Values) : Definition(Id, Name, Description)
{
    /// <summary>Whether it is a <c>ulong</c>, whose top half is negative as a <c>long</c>.</summary>
    public bool IsUInt64 { get; init; }
}

internal sealed record EnumValue(string JsonName, long Value, string Description);

/// <summary>A type that the user's own JsonConverter reads and writes.</summary>
internal sealed record ConverterDefinition(
    string Id,
    string Name,
    string Description,
    string Converter,
    string Schema) : Definition(Id, Name, Description);

/// <summary>A <c>[JsonPolymorphic]</c> type. A case comes before those that it derives from.</summary>
internal sealed record UnionDefinition(
    string Id,
    string Name,
    string Description,
    string Discriminator,
    EquatableArray<UnionCase> Cases) : Definition(Id, Name, Description);

/// <summary>A case of a union. Without a tag, it is what an object with no discriminator is.</summary>
/// <param name="Type">The object that it is read and written as.</param>
/// <param name="Tag">Its discriminator.</param>
/// <param name="ExcludesSubclasses">Whether a value's exact type must be checked before it is written.</param>
internal sealed record UnionCase(DefinedType Type, Tag? Tag, bool ExcludesSubclasses);

/// <summary>The discriminator of one case.</summary>
internal sealed record Tag(string Name, string Text, bool IsNumber)
{
    public string Json => IsNumber ? Text : JsonText.Quote(Text);
}

internal sealed record ObjectDefinition(
    string Id,
    string Name,
    string Description,
    bool IsValueType,
    EquatableArray<MemberModel> Members) : Definition(Id, Name, Description)
{
    public bool IsTuple { get; init; }

    public Tag? Tag { get; init; }

    /// <summary>Names that results have and arguments may echo, to no effect.</summary>
    public EquatableArray<string> IgnoredNames { get; init; }

    public EquatableArray<ConstructorArgument> ConstructorArguments { get; init; }

    public Accessor? Constructor { get; init; }
}

/// <summary>Takes the member with this C# name, or else the fallback expression.</summary>
internal sealed record ConstructorArgument(string? Member, string Fallback);
