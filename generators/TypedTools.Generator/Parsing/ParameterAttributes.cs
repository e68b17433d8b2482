using Microsoft.CodeAnalysis;

namespace TypedTools.Generator.Parsing;

/// <summary>An attribute of a parameter, and the type whose declaration of the method has it.</summary>
internal sealed record DeclaredAttribute(AttributeData Data, INamedTypeSymbol Owner);

/// <summary>The attributes that a parameter has or inherits.</summary>
/// <remarks>
/// An attribute replaces those of its kind in the types that its own type derives from or implements. Types that are
/// unrelated, as two interfaces are, replace nothing of each other's.
/// </remarks>
internal sealed class ParameterAttributes
{
    private readonly IParameterSymbol _parameter;
    private readonly List<DeclaredAttribute> _kept = [];
    private readonly List<DeclaredAttribute> _replaced = [];

    public ParameterAttributes(IParameterSymbol parameter, IReadOnlyList<IMethodSymbol> inheritedMethods)
    {
        _parameter = parameter;
        DeclaredAttribute[] all = inheritedMethods
            .Select(method => method.Parameters[parameter.Ordinal])
            .Prepend(parameter)
            .SelectMany(DeclaredOn)
            .ToArray();
        foreach (DeclaredAttribute attribute in all)
        {
            bool isReplaced = all.Any(other => Replaces(other, attribute));
            List<DeclaredAttribute> destination = isReplaced ? _replaced : _kept;
            destination.Add(attribute);
        }

        InForce = [.. _kept.Select(attribute => attribute.Data)];
    }

    /// <summary>What an attribute decides that can have only one answer.</summary>
    private enum Choice
    {
        None,
        Service,
        Name,
        Schema,
        Converter,
    }

    /// <summary>The parameter's own come first, then those of base classes, then those of interfaces.</summary>
    public IReadOnlyList<AttributeData> InForce { get; }

    public AttributeData? Service => InForce.FirstOrDefault(attribute => ChoiceOf(attribute) == Choice.Service);

    public string? Name => InForce.Find(Symbols.Ours, "ToolParameterAttribute").Named("Name") as string;

    public IEnumerable<DeclaredAttribute> ReplacedInInterfaces =>
        _replaced.Where(attribute => attribute.Owner.TypeKind == TypeKind.Interface);

    /// <summary>The inherited ones that a tool may go without: all but an overridden method's validation.</summary>
    public IEnumerable<DeclaredAttribute> Dispensable => _kept
        .Where(attribute => !IsOwn(attribute))
        .Where(attribute => !ConstraintParser.IsValidation(attribute.Data) || !IsOnOverridden(attribute.Data));

    /// <summary>Whether an attribute decides who supplies a value, or how it is read or checked.</summary>
    public static bool AffectsBinding(AttributeData attribute) =>
        ChoiceOf(attribute) != Choice.None || ConstraintParser.IsValidation(attribute);

    /// <summary>Whether an attribute like this one, with the same arguments, is in force.</summary>
    public bool HasTwinOf(AttributeData attribute) =>
        InForce.Any(known => IsSameKind(known, attribute) && HaveSameArguments(known, attribute));

    /// <summary>The name of an attribute in force, with the type that declares it if it is inherited.</summary>
    public string LabelOf(AttributeData attribute)
    {
        DeclaredAttribute declared = _kept.First(each => each.Data == attribute);
        return IsOwn(declared) ? attribute.Label() : $"{attribute.Label()} from '{declared.Owner.Display()}'";
    }

    public void WarnOfDisagreement(Problems problems)
    {
        foreach (DeclaredAttribute ignored in _kept.Where(attribute => ChoiceOf(attribute.Data) != Choice.None))
        {
            DeclaredAttribute used = _kept.First(attribute => IsSameKind(attribute.Data, ignored.Data));
            bool isSameOwner = SymbolEqualityComparer.Default.Equals(used.Owner, ignored.Owner);
            if (isSameOwner || HaveSameArguments(used.Data, ignored.Data))
            {
                continue;
            }

            string detail = $"{used.Data.Label()} in '{used.Owner.Display()}' is used, "
                + $"and {ignored.Data.Label()} in '{ignored.Owner.Display()}' is not; "
                + "put the one that you mean on this parameter";
            string[] arguments = [_parameter.Name, detail];
            problems.Add(new Problem(Rule.DeclarationsDisagree, _parameter.Location(), arguments, Cause: ignored));
        }
    }

    private static IEnumerable<DeclaredAttribute> DeclaredOn(IParameterSymbol parameter) =>
        parameter.GetAttributes().Select(attribute => new DeclaredAttribute(attribute, parameter.ContainingType));

    private static bool Replaces(DeclaredAttribute nearer, DeclaredAttribute farther) =>
        IsSameKind(nearer.Data, farther.Data) && Inherits(nearer.Owner, farther.Owner);

    private static bool Inherits(INamedTypeSymbol type, INamedTypeSymbol ancestor) => type.BaseType.AndBases()
        .Concat(type.AllInterfaces)
        .Contains(ancestor, SymbolEqualityComparer.Default);

    private static bool IsSameKind(AttributeData first, AttributeData second)
    {
        Choice choice = ChoiceOf(first);
        return choice == Choice.None
            ? SymbolEqualityComparer.Default.Equals(first.AttributeClass, second.AttributeClass)
            : choice == ChoiceOf(second);
    }

    private static Choice ChoiceOf(AttributeData attribute) => attribute.AttributeClass switch
    {
        { Name: "ToolServiceAttribute" or "FromServicesAttribute" or "FromKeyedServicesAttribute" } => Choice.Service,
        { } type when type.Is(Symbols.Ours, "ToolParameterAttribute") => Choice.Name,
        { } type when type.Is(Symbols.Ours, "ToolSchemaAttribute") => Choice.Schema,
        _ when ConverterParser.IsConverterAttribute(attribute) => Choice.Converter,
        _ => Choice.None,
    };

    private static bool HaveSameArguments(AttributeData first, AttributeData second) =>
        first.ConstructorArguments.SequenceEqual(second.ConstructorArguments)
        && first.NamedArguments.SequenceEqual(second.NamedArguments);

    private bool IsOwn(DeclaredAttribute attribute) =>
        SymbolEqualityComparer.Default.Equals(attribute.Owner, _parameter.ContainingType);

    private bool IsOnOverridden(AttributeData attribute) => ((IMethodSymbol)_parameter.ContainingSymbol).Overridden()
        .Select(method => method.Parameters[_parameter.Ordinal])
        .Any(parameter => parameter.GetAttributes().Contains(attribute));
}
