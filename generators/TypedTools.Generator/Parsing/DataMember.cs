using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>A property or field, seen as System.Text.Json sees it.</summary>
internal sealed class DataMember
{
    private static readonly ConditionalWeakTable<INamedTypeSymbol, List<DataMember>> Known = new();

    private readonly Condition _ignored;
    private readonly bool _isIncluded;

    private DataMember(ISymbol symbol, ITypeSymbol type)
    {
        Symbol = symbol;
        Type = type;
        Attributes = symbol.GetAttributes();
        _isIncluded = Has("JsonIncludeAttribute") || symbol.ContainingType.IsTupleType;
        _ignored = ConditionOf(Find("JsonIgnoreAttribute"));
        JsonName = Find("JsonPropertyNameAttribute").Argument() as string ?? Names.CamelCase(symbol.Name);
    }

    // The values of JsonIgnoreCondition.
    private enum Condition
    {
        Never,
        Always,
        WhenWritingDefault,
        WhenWritingNull,
        WhenWriting,
        WhenReading,
    }

    public ISymbol Symbol { get; }

    public ITypeSymbol Type { get; }

    public IReadOnlyList<AttributeData> Attributes { get; }

    public string JsonName { get; }

    /// <summary>Members of derived types that are not data, but take its name wherever they are visible.</summary>
    public IReadOnlyList<ISymbol> HiddenBy { get; private set; } = [];

    /// <summary>The getter, or the field itself.</summary>
    public ISymbol? Getter => Symbol is IPropertySymbol property ? Nearest(property, each => each.GetMethod) : Symbol;

    /// <summary>The setter, or the field itself.</summary>
    public ISymbol? Setter => Symbol switch
    {
        IPropertySymbol property => Nearest(property, each => each.SetMethod),
        IFieldSymbol { IsReadOnly: true } => null,
        _ => Symbol,
    };

    /// <summary>The properties that it overrides, nearest first.</summary>
    public IEnumerable<IPropertySymbol> Overrides => Overridden((Symbol as IPropertySymbol)?.OverriddenProperty);

    public bool IsData => _ignored != Condition.Always && (_isIncluded || IsPublicProperty);

    public bool IsWritten => IsData && _ignored != Condition.WhenWriting && IsOpen(Getter);

    public bool MayBeRead => IsData && _ignored != Condition.WhenReading;

    public bool IsSettable => MayBeRead && IsOpen(Setter);

    public bool HasRequiredModifier =>
        Symbol is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true };

    public Omission Omission => _ignored switch
    {
        Condition.WhenWritingDefault => Omission.WhenDefault,
        Condition.WhenWritingNull when CanBeNull => Omission.WhenNull,
        _ => Omission.Never,
    };

    public ExpressionSyntax? Initializer => Symbol.Syntax() switch
    {
        PropertyDeclarationSyntax property => property.Initializer?.Value,
        VariableDeclaratorSyntax variable => variable.Initializer?.Value,
        _ => null,
    };

    private bool IsPublicProperty => Symbol is IPropertySymbol { DeclaredAccessibility: Accessibility.Public };

    private bool CanBeNull => !Type.IsValueType || !ReferenceEquals(Type, Type.WithoutNullable());

    private int Order => Find("JsonPropertyOrderAttribute").Argument() as int? ?? 0;

    /// <summary>
    /// The instance members of a type in the order in which they are written: its own, then those that it inherits.
    /// </summary>
    public static List<DataMember> Of(INamedTypeSymbol type) => Known.GetValue(type, Collect);

    public bool Has(string attribute) => Find(attribute) is not null;

    private static List<DataMember> Collect(INamedTypeSymbol type)
    {
        if (type.IsTupleType)
        {
            return [.. type.TupleElements.Select(element => new DataMember(element, element.Type))];
        }

        HashSet<string> names = [];
        List<DataMember> members = [];
        foreach (ISymbol symbol in OwnersOf(type).SelectMany(PropertiesBeforeFields))
        {
            if (TypeOf(symbol) is not { } memberType)
            {
                continue;
            }

            // A private member that is not data hides nothing of a base's.
            var member = new DataMember(symbol, memberType);
            if (!member.IsData && symbol.DeclaredAccessibility == Accessibility.Private)
            {
                continue;
            }

            bool isFirstOfItsName = names.Add(symbol.Name);
            if (isFirstOfItsName)
            {
                member.HiddenBy = NearerNamesakes(symbol, type);
                members.Add(member);
            }
        }

        return [.. members.OrderBy(member => member.Order)];
    }

    private static ISymbol[] NearerNamesakes(ISymbol member, INamedTypeSymbol type) => type.AndBases()
        .TakeWhile(owner => !SymbolEqualityComparer.Default.Equals(owner, member.ContainingType))
        .SelectMany(owner => owner.GetMembers(member.Name))
        .ToArray();

    private static IEnumerable<ITypeSymbol> OwnersOf(INamedTypeSymbol type) => type.TypeKind == TypeKind.Interface
        ? [type, .. type.AllInterfaces]
        : type.AndBases().Where(owner => owner.SpecialType == SpecialType.None);

    private static IEnumerable<ISymbol> PropertiesBeforeFields(ITypeSymbol owner) =>
        owner.GetMembers().OrderBy(member => member.Kind == SymbolKind.Field);

    /// <summary>The type of an instance property or field, or null for any other member.</summary>
    private static ITypeSymbol? TypeOf(ISymbol symbol) => symbol switch
    {
        { IsStatic: true } or { CanBeReferencedByName: false } => null,
        IPropertySymbol { IsIndexer: false } property => property.Type,
        IFieldSymbol field => field.Type,
        _ => null,
    };

    private static Condition ConditionOf(AttributeData? ignore)
    {
        if (ignore is null)
        {
            return Condition.Never;
        }

        return ignore.Named("Condition") is int condition ? (Condition)condition : Condition.Always;
    }

    // An override may declare only one accessor, and inherit the other.
    private static IMethodSymbol? Nearest(IPropertySymbol property, Func<IPropertySymbol, IMethodSymbol?> accessorOf) =>
        Overridden(property).Select(accessorOf).FirstOrDefault(method => method is not null);

    private static IEnumerable<IPropertySymbol> Overridden(IPropertySymbol? property)
    {
        for (; property is not null; property = property.OverriddenProperty)
        {
            yield return property;
        }
    }

    private AttributeData? Find(string attribute) => Attributes.Find(Symbols.Serialization, attribute);

    private bool IsOpen(ISymbol? accessor) =>
        accessor is not null && (_isIncluded || accessor.DeclaredAccessibility == Accessibility.Public);
}
