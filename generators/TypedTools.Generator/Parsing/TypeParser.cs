using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Builds the table of the types that one tool reads, or of those that it writes.</summary>
internal sealed class TypeParser(
    Compilation compilation,
    INamedTypeSymbol host,
    Problems problems,
    bool isInput,
    bool isStrict,
    CancellationToken cancellation)
{
    private const int MaxGenericNesting = 12;
    private const int MaxTypes = 1000;

    /// <summary>Stands for a type that was refused. No code is made from it.</summary>
    public static readonly TypeModel Refused = new DefinedType("object", Id: "");

    private readonly Dictionary<string, DefinedType> _known = [];
    private readonly HashSet<string> _ids = [ParameterParser.ArgumentsId];
    private readonly HashSet<ITypeSymbol> _openCollections = new(SymbolEqualityComparer.Default);
    private readonly List<Definition> _definitions = [];
    private readonly SortedSet<string> _warnings = new(StringComparer.Ordinal);
    private bool _isEndless;

    public Compilation Compilation => compilation;

    public INamedTypeSymbol Host => host;

    public Problems Problems => problems;

    public bool IsInput => isInput;

    public bool IsTrial { get; private init; }

    /// <summary>A parser for finding out whether something would work. It adds nothing to this one.</summary>
    public TypeParser ForTrial() => new(compilation, host, new Problems(), isInput, isStrict, cancellation)
    {
        IsTrial = true,
    };

    public TypeTable ToTable(TypeModel root, Definition? own = null)
    {
        List<Definition> definitions = own is null ? _definitions : [own, .. _definitions];
        return new TypeTable(
            root,
            isInput,
            new EquatableArray<Definition>(definitions),
            new EquatableArray<string>(_warnings));
    }

    /// <summary>
    /// Notes the warning for using something obsolete or experimental. The user has met it in their own code, and
    /// cannot silence it in ours.
    /// </summary>
    public void NoteUse(ISymbol? symbol) => UsageWarnings.Collect(symbol, _warnings);

    /// <summary>Whether generated code may name it. A member that it may not is reached through an accessor.</summary>
    public bool CanAccess(ISymbol symbol) =>
        compilation.IsSymbolAccessibleWithin(symbol, host)
        && symbol is not INamedTypeSymbol { IsFileLocal: true }
        && !symbol.IsForbidden()
        && !Symbols.IsForbidden((symbol as IMethodSymbol)?.AssociatedSymbol);

    /// <summary>Whether the member's name leads generated code to this getter, setter or field.</summary>
    public bool CanAccess(DataMember member, ISymbol accessor) =>
        CanAccess(accessor) && !member.HiddenBy.Any(other => compilation.IsSymbolAccessibleWithin(other, host));

    /// <summary>Whether a bare <c>new()</c> makes it.</summary>
    public bool CanCreate(INamedTypeSymbol type) => type.InstanceConstructors
        .Where(constructor => constructor.Parameters.IsEmpty && CanAccess(constructor))
        .Any(constructor => constructor.SetsRequiredMembers() || !HasRequiredMembers(type));

    /// <summary>Parses one use of a type, with the attributes of the member that has it.</summary>
    public TypeModel Parse(ITypeSymbol type, Site site, IReadOnlyList<AttributeData>? attributes = null)
    {
        cancellation.ThrowIfCancellationRequested();
        attributes ??= [];
        ITypeSymbol inner = type.WithoutNullable();
        TypeModel? model = ConverterParser.Parse(inner, site, attributes, this);
        model ??= ParseNonNull(inner, site, attributes);
        return IsNullable(type) ? new NullableType(model, type.IsValueType) : model;
    }

    /// <summary>
    /// Adds a type to the table once. It has its id before its members are parsed, so that they may refer to it.
    /// </summary>
    public DefinedType Define(ITypeSymbol type, string variant, Func<string, Definition> parse)
    {
        string key = type.Key() + variant;
        if (_known.TryGetValue(key, out DefinedType? known))
        {
            return known;
        }

        string id = Names.Unique(IdOf(type), _ids.Add);
        var defined = new DefinedType(type.Code(), id);
        _known[key] = defined;
        NoteUse(type);

        // It goes before the types of its members, which parsing it adds.
        int position = _definitions.Count;
        Definition definition = parse(id);
        _definitions.Insert(position, definition);
        return defined;
    }

    public TypeModel Refuse(ITypeSymbol type, Site site, string advice, Rule rule = Rule.UnsupportedType)
    {
        string[] arguments = [site.Path, type.Display(), advice];
        problems.Add(new Problem(rule, site.Anchor, arguments, Cause: site.Member.OriginalDefinition));
        return Refused;
    }

    /// <summary>Notes a shape that providers cannot hold a model to.</summary>
    public void NoteOpenShape(Site site, string shape)
    {
        if (isStrict)
        {
            problems.Add(new Problem(Rule.NotStrict, site.Anchor, [site.Path, shape], site.Member));
        }
    }

    private static bool HasRequiredMembers(INamedTypeSymbol type) =>
        DataMember.Of(type).Exists(member => member.HasRequiredModifier);

    private static string IdOf(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => IdOf(array.ElementType) + "Array",
        INamedTypeSymbol { IsTupleType: true } => "Tuple",
        INamedTypeSymbol { TypeArguments.Length: > 0 } generic => $"{type.Name}Of{generic.TypeArguments[0].Name}",
        _ => type.Name,
    };

    private static int Nesting(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => 1 + Nesting(array.ElementType),
        INamedTypeSymbol { TypeArguments.Length: > 0 } generic => 1 + generic.TypeArguments.Max(Nesting),
        _ => 0,
    };

    private bool IsNullable(ITypeSymbol type)
    {
        if (type.IsValueType)
        {
            return !ReferenceEquals(type.WithoutNullable(), type);
        }

        // Without nullable annotations, an argument is held to be needed, and a result to be possibly null.
        return type.NullableAnnotation == NullableAnnotation.Annotated
            || (!isInput && type.NullableAnnotation == NullableAnnotation.None);
    }

    private TypeModel ParseNonNull(ITypeSymbol type, Site site, IReadOnlyList<AttributeData> attributes)
    {
        if (type.TypeKind == TypeKind.Error || type.SpecialType == SpecialType.System_Void || _isEndless)
        {
            problems.IsIncomplete = true;
            return Refused;
        }

        if (UnsupportedTypes.WhyNot(type) is { } advice)
        {
            return Refuse(type, site, advice);
        }

        if (type is IArrayTypeSymbol { ElementType.SpecialType: SpecialType.System_Byte })
        {
            return new ScalarType(type.Code(), Scalar.Bytes);
        }

        if (Scalar.Known.TryGetValue(type.FullName(), out Scalar? scalar))
        {
            return scalar.Family == ScalarFamily.FreeForm
                ? ParseFreeForm(type, scalar, site, attributes)
                : new ScalarType(type.Code(), scalar);
        }

        if (!CanAccess(type))
        {
            string remedy = type.IsForbidden()
                ? "it is obsolete, as an error; use another type"
                : $"'{host.Name}' cannot see it; make it internal or public";
            return Refuse(type, site, remedy);
        }

        if (Nesting(type) > MaxGenericNesting || _known.Count > MaxTypes)
        {
            _isEndless = true;
            Site outermost = site with { Path = site.Path.Split('.')[0] };
            return Refuse(type.OriginalDefinition, outermost, "its members lead to ever more types; use a simpler one");
        }

        if (type is INamedTypeSymbol { TypeKind: TypeKind.Enum } enumType)
        {
            return Define(type, variant: "", id => EnumParser.Parse(enumType, id, site, this));
        }

        TypeModel? collection = ParseCollection(type, site);
        return collection ?? ParseObject((INamedTypeSymbol)type, site);
    }

    private TypeModel ParseFreeForm(ITypeSymbol type, Scalar scalar, Site site, IReadOnlyList<AttributeData> attributes)
    {
        if (!isInput && type.SpecialType == SpecialType.System_Object)
        {
            const string Advice = "writing it would need reflection; use a concrete type, JsonElement or JsonNode";
            return Refuse(type, site, Advice);
        }

        string? schema = ConverterParser.StatedSchema(attributes, site, problems);
        if (schema is null)
        {
            NoteOpenShape(site, "free-form JSON");
        }

        return new ScalarType(type.Code(), scalar with { Schema = schema ?? scalar.Schema });
    }

    private TypeModel? ParseCollection(ITypeSymbol type, Site site)
    {
        // Only an object between them can end the nesting of a collection in itself.
        bool isOutermost = _openCollections.Add(type);
        if (!isOutermost)
        {
            return Refuse(type, site, "it is a collection of itself; put the items in a property of a class");
        }

        NoteUse(type);
        TypeModel? collection = CollectionParser.Parse(type, site, this);
        _openCollections.Remove(type);
        return collection;
    }

    private TypeModel ParseObject(INamedTypeSymbol type, Site site)
    {
        if (UnsupportedTypes.WhyNotAnObject(type) is { } advice)
        {
            return Refuse(type, site, advice);
        }

        ITypeSymbol[] open = [.. _openCollections];
        _openCollections.Clear();
        TypeModel model = UnionParser.IsUnion(type)
            ? Define(type, variant: "", id => UnionParser.Parse(type, id, site, this))
            : Define(type, variant: "", id => ObjectParser.Parse(type, id, tag: null, site, this));
        _openCollections.UnionWith(open);
        return model;
    }
}
