using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Classes, structs, records and tuples.</summary>
internal static class ObjectParser
{
    public static ObjectDefinition Parse(INamedTypeSymbol type, string id, Tag? tag, Site site, TypeParser types)
    {
        types.Problems.IsIncomplete |= type.BaseType?.TypeKind == TypeKind.Error;
        if (type.Syntax() is TypeDeclarationSyntax { ParameterList.ContainsDiagnostics: true })
        {
            types.Problems.IsIncomplete = true;
            return new(id, type.Code(), "", type.IsValueType, default);
        }

        List<DataMember> members = DataMember.Of(type);
        HashSet<string> jsonNames = tag is null ? [] : [tag.Name];
        foreach (DataMember member in members.Where(member => member.IsData))
        {
            types.NoteUse(member.Symbol);
            types.NoteUse(member.Getter);
            types.NoteUse(member.Setter);
            if (!jsonNames.Add(member.JsonName))
            {
                Location location = site.Prefer(member.Symbol.Location());
                types.Problems.Add(new Problem(Rule.DuplicateJsonName, location, [site.Into(member.Symbol).Path, member.JsonName, "[JsonPropertyName]"], member.Symbol.OriginalDefinition));
            }

            if (type.TypeKind == TypeKind.Interface && IsAmbiguous(member.Symbol, type))
            {
                types.Refuse(member.Type, site.Into(member.Symbol), $"two interfaces declare it; declare it again in '{type.Name}', with 'new'");
            }

            if (member.Has("JsonExtensionDataAttribute"))
            {
                types.Refuse(member.Type, site.Into(member.Symbol), "[JsonExtensionData] is not supported; remove it to make this a member of its own");
            }
        }

        IgnoredSettings.Warn(type, members, site, types);
        string description = type.IsTupleType || type.FullName().StartsWith("System.", StringComparison.Ordinal) ? "" : type.Description();
        var definition = new ObjectDefinition(id, type.Code(), description, type.IsValueType, default) { Tag = tag, IsTuple = type.IsTupleType };
        if (!members.Exists(member => member.IsData) && members.Exists(member => member.Symbol is IFieldSymbol { DeclaredAccessibility: Accessibility.Public } && !member.Has("JsonIgnoreAttribute")))
        {
            types.Refuse(type, site, "its fields would all be left out; make them properties, or mark them [JsonInclude]");
            return definition;
        }

        if (!types.IsInput && type.IsAbstract && tag is null && !UnionParser.IsUnion(type) && !members.Exists(member => member.IsWritten))
        {
            types.Refuse(type, site, "it is abstract and has no properties, so nothing would be written; list its cases with [JsonDerivedType], or use a concrete type");
        }

        return types.IsInput
            ? ParseInput(type, definition, members, site, types)
            : definition with { Members = new(members.Where(member => member.IsWritten).Select(member => ParseOutput(member, site.Into(member.Symbol), types))) };
    }

    private static bool IsAmbiguous(ISymbol member, INamedTypeSymbol contract) => contract.AllInterfaces
        .Except(member.ContainingType.AllInterfaces.Add(member.ContainingType), SymbolEqualityComparer.Default)
        .Any(other => other is INamedTypeSymbol named && named.Declares(member.Name));

    private static MemberModel ParseOutput(DataMember member, Site site, TypeParser types) =>
        new(Names.Escape(member.Symbol.Name), member.JsonName, types.Parse(member.Type, site, member.Attributes), Describe(member, PositionalParameter(member.Symbol)))
        {
            Omission = member.Omission,
            Presence = member.Omission == Omission.Never ? Presence.Required : Presence.Optional,
            Getter = types.CanAccess(member.Getter!) ? null : Accessors.For(member.Getter!),
        };

    private static ObjectDefinition ParseInput(INamedTypeSymbol type, ObjectDefinition definition, List<DataMember> members, Site site, TypeParser types)
    {
        if (ConstructorChoice.Make(type, members, site, types) is not { } choice)
        {
            return definition;
        }

        ConstraintParser.WarnOfTypeRules(type, site, types.Problems);
        List<MemberModel> read = [];
        List<string> ignored = [];
        foreach (DataMember member in members)
        {
            IParameterSymbol? parameter = choice.ParameterFor(member);
            if (member.MayBeRead && (parameter is not null || member.IsSettable || type.IsTupleType))
            {
                read.Add(ParseInput(member, parameter, choice, site.Into(member.Symbol), types));
            }
            else if (member.HasRequiredModifier && !choice.SetsRequiredMembers)
            {
                types.Refuse(type, site, $"its required member '{member.Symbol.Name}' is not read from JSON; include it, or remove 'required'", Rule.NoConstructor);
            }
            else if (member.IsWritten && (member.Type.SpecialType == SpecialType.System_String || member.Type.Implementation("IEnumerable`1") is null))
            {
                // A get-only collection is not among these: dropping items that a model sent would lose them.
                ignored.Add(member.JsonName);
            }
        }

        if (read.Count == 0 && definition.Tag is null && !type.IsRecord && type.GetMembers().Any(member => member is { IsStatic: false, IsImplicitlyDeclared: false }))
        {
            types.Refuse(type, site, "it has nothing that a model can set; add settable properties, or mark a parameter [ToolService]", Rule.NoConstructor);
        }

        return definition with { Members = new(read), IgnoredNames = new(ignored), ConstructorArguments = choice.Arguments, Constructor = choice.Accessor };
    }

    private static MemberModel ParseInput(DataMember member, IParameterSymbol? parameter, ConstructorChoice choice, Site site, TypeParser types)
    {
        IParameterSymbol? positional = PositionalParameter(member.Symbol);
        IParameterSymbol? declared = parameter ?? positional;
        IEnumerable<ISymbol?> ancestors = member.Overrides.SelectMany(each => new ISymbol?[] { each, PositionalParameter(each) }).Prepend(positional);
        var input = new InputValue(parameter?.Type ?? member.Type, ConstraintParser.WithInherited([.. member.Attributes, .. declared?.GetAttributes() ?? []], ancestors), site)
        {
            IsDemanded = member.HasRequiredModifier || member.Has("JsonRequiredAttribute"),
            Default = parameter is not null ? DefaultValue.Of(parameter) : InitialValue.Of(member, choice, types.Compilation),
        };
        MemberModel model = input.Parse(Names.Escape(member.Symbol.Name), member.JsonName, Describe(member, declared), types);
        if (member.Getter is not { } getter)
        {
            // An approval could not show what will run.
            types.Refuse(member.Type, site, "the property cannot be read back; add a getter, or mark it [JsonIgnore]");
            return model;
        }

        model = model with { Getter = types.CanAccess(getter) ? null : Accessors.For(getter) };
        if (member.Symbol.ContainingType.IsTupleType || parameter is not null)
        {
            return model with { Assignment = Assignment.Constructor };
        }

        if (model.Presence == Presence.Required && member.Symbol.DeclaringSyntaxReferences.IsEmpty && !input.IsDemanded && !input.HasRequiredAttribute)
        {
            model = model with { Presence = Presence.RequiredUnlessPreset };
        }

        ISymbol setter = member.Setter ?? member.Symbol;
        bool restatesDefault = choice.SkipsInitializers && input.Default?.Constant is not null;
        bool isAlwaysSet = model.Presence == Presence.Required || restatesDefault;

        // Only "new" can take an initializer.
        if (isAlwaysSet && choice.Accessor is null && types.CanAccess(setter))
        {
            return model with { Assignment = Assignment.Initializer };
        }

        bool isAssignable = types.CanAccess(setter) && setter is not IMethodSymbol { IsInitOnly: true };
        return model with
        {
            Assignment = isAlwaysSet ? Assignment.Later : Assignment.LaterIfGiven,
            Setter = isAssignable ? null : Accessors.For(setter),
        };
    }

    private static IParameterSymbol? PositionalParameter(ISymbol member) => member.Syntax() is ParameterSyntax syntax
        ? member.ContainingType.InstanceConstructors.SelectMany(constructor => constructor.Parameters).FirstOrDefault(parameter => parameter.Syntax() == syntax)
        : null;

    private static string Describe(DataMember member, IParameterSymbol? parameter)
    {
        if (Symbols.DescriptionIn([.. member.Attributes, .. parameter?.GetAttributes() ?? []]) is { } description)
        {
            return description;
        }

        ISymbol?[] documented = [parameter?.ContainingSymbol, member.Symbol.ContainingType];
        return DocComment.Of(member.Symbol).Summary is { Length: > 0 } summary ? summary
            : documented.OfType<ISymbol>().Select(owner => DocComment.Of(owner).Parameter(parameter?.Name ?? member.Symbol.Name)).FirstOrDefault(text => text.Length > 0) ?? "";
    }
}
