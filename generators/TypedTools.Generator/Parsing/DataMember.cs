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
        _ignored = Attributes.Find(Symbols.Serialization, "JsonIgnoreAttribute") is { } ignore ? (Condition)(ignore.Named("Condition") as int? ?? 1) : Condition.Never;
        JsonName = Attributes.Find(Symbols.Serialization, "JsonPropertyNameAttribute").Argument() as string ?? Names.CamelCase(symbol.Name);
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

    /// <summary>The getter, or the field itself.</summary>
    public ISymbol? Getter => Symbol is IPropertySymbol property ? Overridden(property).Select(each => each.GetMethod).FirstOrDefault(method => method is not null) : Symbol;

    public ISymbol? Setter => Symbol is IPropertySymbol property
        ? Overridden(property).Select(each => each.SetMethod).FirstOrDefault(method => method is not null)
        : ((IFieldSymbol)Symbol).IsReadOnly ? null : Symbol;

    /// <summary>The properties that it overrides, nearest first.</summary>
    public IEnumerable<IPropertySymbol> Overrides => Overridden((Symbol as IPropertySymbol)?.OverriddenProperty);

    public bool IsData => _ignored != Condition.Always && (_isIncluded || Symbol is IPropertySymbol { DeclaredAccessibility: Accessibility.Public });

    public bool IsWritten => IsData && _ignored != Condition.WhenWriting && IsOpen(Getter);

    public bool MayBeRead => IsData && _ignored != Condition.WhenReading;

    public bool IsSettable => MayBeRead && IsOpen(Setter);

    public bool HasRequiredModifier => Symbol is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true };

    public Omission Omission => _ignored switch
    {
        Condition.WhenWritingDefault => Omission.WhenDefault,
        Condition.WhenWritingNull when !Type.IsValueType || !ReferenceEquals(Type, Type.WithoutNullable()) => Omission.WhenNull,
        _ => Omission.Never,
    };

    public ExpressionSyntax? Initializer => Symbol.Syntax() switch
    {
        PropertyDeclarationSyntax property => property.Initializer?.Value,
        VariableDeclaratorSyntax variable => variable.Initializer?.Value,
        _ => null,
    };

    /// <summary>The instance members of a type in the order in which they are written: its own, then those that it inherits.</summary>
    public static List<DataMember> Of(INamedTypeSymbol type) => Known.GetValue(type, Collect);

    public bool Has(string attribute) => Attributes.Find(Symbols.Serialization, attribute) is not null;

    private static List<DataMember> Collect(INamedTypeSymbol type)
    {
        if (type.IsTupleType)
        {
            return [.. type.TupleElements.Select(element => new DataMember(element, element.Type))];
        }

        HashSet<string> names = [];
        List<DataMember> members = [];
        IEnumerable<ITypeSymbol> owners = type.TypeKind == TypeKind.Interface ? [type, .. type.AllInterfaces] : type.AndBases().Where(owner => owner.SpecialType == SpecialType.None);
        foreach (ISymbol symbol in owners.SelectMany(owner => owner.GetMembers().OrderBy(member => member.Kind == SymbolKind.Field)))
        {
            ITypeSymbol? memberType = symbol switch
            {
                { IsStatic: true } or { CanBeReferencedByName: false } => null,
                IPropertySymbol { IsIndexer: false } property => property.Type,
                IFieldSymbol field => field.Type,
                _ => null,
            };
            if (memberType is not null && new DataMember(symbol, memberType) is var member && (member.IsData || symbol.DeclaredAccessibility != Accessibility.Private) && names.Add(symbol.Name))
            {
                members.Add(member);
            }
        }

        return [.. members.OrderBy(member => member.Attributes.Find(Symbols.Serialization, "JsonPropertyOrderAttribute").Argument() as int? ?? 0)];
    }

    private static IEnumerable<IPropertySymbol> Overridden(IPropertySymbol? property)
    {
        for (; property is not null; property = property.OverriddenProperty)
        {
            yield return property;
        }
    }

    private bool IsOpen(ISymbol? accessor) => accessor is not null && (_isIncluded || accessor.DeclaredAccessibility == Accessibility.Public);
}
