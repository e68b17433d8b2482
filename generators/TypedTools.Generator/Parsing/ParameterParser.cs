using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Sorts a method's parameters by who supplies them. The model's become the members of one object.</summary>
internal sealed class ParameterParser(TypeParser types, DocComment documentation)
{
    public const string ArgumentsId = "Arguments";

    private readonly List<MemberModel> _members = [];
    private readonly HashSet<string> _names = [];

    // A field of the arguments' struct may take neither its name nor that of an inherited member.
    private readonly HashSet<string> _fields = [ArgumentsId, "Equals", "Finalize", "GetHashCode", "GetType", "MemberwiseClone", "ReferenceEquals", "ToString"];

    public TypeTable ToTable() => types.ToTable(new DefinedType(ArgumentsId, ArgumentsId), new ObjectDefinition(ArgumentsId, ArgumentsId, "", IsValueType: true, new(_members)));

    public ParameterModel Parse(IParameterSymbol parameter)
    {
        ITypeSymbol type = parameter.Type;
        bool isOptional = parameter.IsOptional || type.NullableAnnotation == NullableAnnotation.Annotated;
        if (type.WithoutNullable().Is("System.Threading", "CancellationToken"))
        {
            return new(ParameterSource.Cancellation, type.Code());
        }

        if (type.Is(Symbols.Ours, "ToolContext"))
        {
            return new(ParameterSource.Context, type.Code());
        }

        // A service that an override did not mark again would become an argument, which the model could forge.
        AttributeData[] marks = [.. parameter.GetAttributes(), .. Overridden(parameter).SelectMany(each => each.GetAttributes())];
        if (marks.FirstOrDefault(each => each.AttributeClass?.Name is "ToolServiceAttribute" or "FromServicesAttribute" or "FromKeyedServicesAttribute") is { } service)
        {
            types.NoteUse(type);
            types.Problems.IsIncomplete |= type.IsUnresolved();
            if (type is { IsRefLikeType: true } or { TypeKind: TypeKind.Dynamic or TypeKind.Pointer or TypeKind.FunctionPointer })
            {
                types.Refuse(type, new(parameter.Name, parameter.Location(), parameter), "it cannot be a service; use a class or an interface");
            }

            return new(ParameterSource.Service, type.Code(), service.ConstructorArguments.Select(Literals.Boxed).FirstOrDefault(), isOptional);
        }

        return type.Is("System", "IServiceProvider")
            ? new(ParameterSource.Services, type.Code(), IsOptional: isOptional)
            : ParseArgument(parameter, marks.Find(Symbols.Ours, "ToolParameterAttribute").Named("Name") as string ?? parameter.Name);
    }

    private static IEnumerable<IParameterSymbol> Overridden(IParameterSymbol parameter)
    {
        for (IMethodSymbol? method = (parameter.ContainingSymbol as IMethodSymbol)?.OverriddenMethod; method is not null; method = method.OverriddenMethod)
        {
            yield return method.Parameters[parameter.Ordinal];
        }
    }

    private ParameterModel ParseArgument(IParameterSymbol parameter, string jsonName)
    {
        IReadOnlyList<AttributeData> attributes = parameter.GetAttributes();
        ITypeSymbol type = WithoutSpan(parameter.Type);
        if (!_names.Add(parameter.Name) || (parameter.IsParams && type.Implementation("IEnumerable`1") is null))
        {
            // The compiler reports these.
            types.Problems.IsIncomplete = true;
        }
        else if (_members.Exists(member => member.JsonName == jsonName))
        {
            types.Problems.Add(Rule.DuplicateJsonName, parameter.Location(), parameter.Name, jsonName, "[ToolParameter(Name = ...)]");
        }

        string field = Names.Escape(Names.Unique(parameter.Name, _fields.Add));
        var input = new InputValue(type, ConstraintParser.WithInherited(attributes, Overridden(parameter)), new(parameter.Name, parameter.Location(), parameter)) { Default = DefaultValue.Of(parameter) };
        MemberModel member = input.Parse(field, jsonName, Symbols.DescriptionIn(attributes) ?? documentation.Parameter(parameter.Name), types);
        _members.Add(member with { Assignment = Assignment.Initializer, Initial = parameter.IsParams && member.Type.Name == "string" ? "\"\"" : member.Initial });
        return new(ParameterSource.Model, parameter.Type.Code(), field, IsByReference: parameter.RefKind == RefKind.RefReadOnlyParameter) { IsSpan = parameter.Type.IsRefLikeType };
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
            : types.Compilation.CreateArrayTypeSymbol(item, 1, item.NullableAnnotation);
    }
}
