using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Sorts a method's parameters by who supplies them. The model's become the members of one object.</summary>
internal sealed class ParameterParser(IMethodSymbol method, TypeParser types)
{
    public const string ArgumentsId = "Arguments";

    private readonly IReadOnlyList<IMethodSymbol> _inheritedMethods = InheritedMethods.Of(method);
    private readonly DocComment _documentation = DocComment.Of(method);
    private readonly List<MemberModel> _members = [];
    private readonly HashSet<string> _names = [];

    // A field of the arguments' struct may take neither its name nor that of an inherited member.
    private readonly HashSet<string> _fields =
        [ArgumentsId, "Equals", "Finalize", "GetHashCode", "GetType", "MemberwiseClone", "ReferenceEquals", "ToString"];

    public TypeTable ToTable()
    {
        var members = new EquatableArray<MemberModel>(_members);
        var arguments = new ObjectDefinition(ArgumentsId, ArgumentsId, "", IsValueType: true, members);
        return types.ToTable(new DefinedType(ArgumentsId, ArgumentsId), arguments);
    }

    public ParameterModel Parse(IParameterSymbol parameter)
    {
        ITypeSymbol type = parameter.Type;
        if (type.WithoutNullable().IsCancellationToken())
        {
            return new ParameterModel(ParameterSource.Cancellation, type.Code());
        }

        if (type.Is(Symbols.Ours, "ToolContext"))
        {
            return new ParameterModel(ParameterSource.Context, type.Code());
        }

        // A service that an implementation did not mark again would become an argument, which the model could forge.
        var attributes = new ParameterAttributes(parameter, _inheritedMethods);
        attributes.WarnOfDisagreement(types.Problems);
        if (attributes.Service is { } service)
        {
            return ParseService(parameter, service);
        }

        if (type.Is("System", "IServiceProvider"))
        {
            return new ParameterModel(ParameterSource.Services, type.Code(), IsOptional: MayBeAbsent(parameter));
        }

        return ParseArgument(parameter, attributes);
    }

    private static bool MayBeAbsent(IParameterSymbol parameter) =>
        parameter.IsOptional || parameter.Type.NullableAnnotation == NullableAnnotation.Annotated;

    private static Site SiteOf(IParameterSymbol parameter) => new(parameter.Name, parameter.Location(), parameter);

    private ParameterModel ParseService(IParameterSymbol parameter, AttributeData mark)
    {
        ITypeSymbol type = parameter.Type;
        types.NoteUse(type);
        if (type.IsUnresolved())
        {
            types.Problems.IsIncomplete = true;
        }

        if (type.IsRefLikeType || type.TypeKind is TypeKind.Dynamic or TypeKind.Pointer or TypeKind.FunctionPointer)
        {
            types.Refuse(type, SiteOf(parameter), "it cannot be a service; use a class or an interface");
        }
        else if (UsageWarnings.IsErrorIn(method.ContainingType, type))
        {
            types.Refuse(type, SiteOf(parameter), "it is obsolete, as an error; use another type");
        }

        foreach (TypedConstant argument in mark.ConstructorArguments)
        {
            types.NoteUse(argument.Scalar() as ITypeSymbol ?? argument.Type);
        }

        string? key = mark.ConstructorArguments.Select(Literals.Boxed).FirstOrDefault();
        return new ParameterModel(ParameterSource.Service, type.Code(), key, MayBeAbsent(parameter));
    }

    private ParameterModel ParseArgument(IParameterSymbol parameter, ParameterAttributes attributes)
    {
        string jsonName = attributes.Name ?? parameter.Name;
        ITypeSymbol type = WithoutSpan(parameter.Type);
        CheckDeclaration(parameter, type, jsonName);
        string field = ClaimField(parameter.Name);

        Site site = SiteOf(parameter);
        IReadOnlyList<AttributeData> usable = UnfitAttributes.LeaveOut(attributes, type, site, types);
        var input = new InputValue(type, usable, site)
        {
            Default = DefaultValue.Of(parameter),
            LabelOf = attributes.LabelOf,
        };
        MemberModel member = input.Parse(field, jsonName, Describe(parameter, attributes), types);
        foreach (DeclaredAttribute replaced in attributes.ReplacedInInterfaces)
        {
            WarnIfLooser(member, type.WithoutNullable(), site, replaced);
        }

        bool isParamsOfChar = parameter.IsParams && member.Type.Name == "string";
        _members.Add(member with
        {
            Assignment = Assignment.Initializer,
            Initial = isParamsOfChar ? "\"\"" : member.Initial,
        });

        return new ParameterModel(ParameterSource.Model, parameter.Type.Code(), field)
        {
            IsByReference = parameter.RefKind == RefKind.RefReadOnlyParameter,
            IsSpan = parameter.Type.IsRefLikeType,
        };
    }

    // What is written on the method itself comes before anything inherited.
    private string Describe(IParameterSymbol parameter, ParameterAttributes attributes)
    {
        if (Symbols.DescriptionIn(parameter.GetAttributes()) is { } stated)
        {
            return stated;
        }

        string own = DocComment.On(method).Parameter(parameter.Name);
        if (own.Length > 0)
        {
            return own;
        }

        return Symbols.DescriptionIn(attributes.InForce) ?? _documentation.Parameter(parameter.Name);
    }

    private void WarnIfLooser(MemberModel member, ITypeSymbol type, Site site, DeclaredAttribute replaced)
    {
        // The mistakes of an attribute that is not in force are of no interest.
        var unreported = new Problems();
        var rules = new ConstraintParser(type, member.Type.NonNull, defaultValue: null, site, unreported);
        if (rules.Parse([replaced.Data]).All(rule => ConstraintSet.Implies(member.Constraints, rule)))
        {
            return;
        }

        string detail = $"it may accept a value that {replaced.Data.Label()} in '{replaced.Owner.Display()}' refuses; "
            + "tighten or remove the attribute that replaces that one";
        types.Problems.Add(new Problem(Rule.DeclarationsDisagree, site.Anchor, [site.Path, detail], Cause: replaced));
    }

    private void CheckDeclaration(IParameterSymbol parameter, ITypeSymbol type, string jsonName)
    {
        bool isNewName = _names.Add(parameter.Name);
        bool misusesParams = parameter.IsParams && type.Implementation("IEnumerable`1") is null;
        if (!isNewName || misusesParams)
        {
            // The compiler reports these.
            types.Problems.IsIncomplete = true;
        }
        else if (_members.Exists(member => member.JsonName == jsonName))
        {
            const string Remedy = "[ToolParameter(Name = ...)]";
            types.Problems.Add(Rule.DuplicateJsonName, parameter.Location(), parameter.Name, jsonName, Remedy);
        }
    }

    private string ClaimField(string name)
    {
        string field = Names.Unique(name, candidate => !_fields.Contains(candidate));
        _fields.Add(field);
        return Names.Escape(field);
    }

    /// <summary>A span is read as the array or the string that it views.</summary>
    private ITypeSymbol WithoutSpan(ITypeSymbol type)
    {
        if (!type.Is("System", "ReadOnlySpan`1") && !type.Is("System", "Span`1"))
        {
            return type;
        }

        ITypeSymbol item = ((INamedTypeSymbol)type).TypeArguments[0];
        return item.SpecialType == SpecialType.System_Char && type.Name == "ReadOnlySpan"
            ? types.Compilation.GetSpecialType(SpecialType.System_String)
            : types.Compilation.CreateArrayTypeSymbol(item, rank: 1, item.NullableAnnotation);
    }
}
