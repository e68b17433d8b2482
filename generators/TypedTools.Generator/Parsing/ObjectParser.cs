using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Classes, structs, records and tuples.</summary>
internal static class ObjectParser
{
    private const string OnlyFields =
        "its fields would all be left out; make them properties, or mark them [JsonInclude]";

    private const string NothingToWrite = "it is abstract and has no properties, so nothing would be written; "
        + "list its cases with [JsonDerivedType], or use a concrete type";

    private const string NothingToSet =
        "it has nothing that a model can set; add settable properties, or mark a parameter [ToolService]";

    private const string ExtensionData =
        "[JsonExtensionData] is not supported; remove it to make this a member of its own";

    public static ObjectDefinition Parse(INamedTypeSymbol type, string id, Tag? tag, Site site, TypeParser types)
    {
        if (type.BaseType?.TypeKind == TypeKind.Error)
        {
            types.Problems.IsIncomplete = true;
        }

        if (type.Syntax() is TypeDeclarationSyntax { ParameterList.ContainsDiagnostics: true })
        {
            types.Problems.IsIncomplete = true;
            return new ObjectDefinition(id, type.Code(), Description: "", type.IsValueType, Members: default);
        }

        List<DataMember> members = DataMember.Of(type);
        CheckMembers(type, members, tag, site, types);
        IgnoredSettings.Warn(type, members, site, types);
        var definition = new ObjectDefinition(id, type.Code(), Describe(type), type.IsValueType, Members: default)
        {
            Tag = tag,
            IsTuple = type.IsTupleType,
        };
        if (!members.Exists(member => member.IsData) && members.Exists(IsOverlookedField))
        {
            types.Refuse(type, site, OnlyFields);
            return definition;
        }

        return types.IsInput
            ? ParseInput(type, definition, members, site, types)
            : ParseOutput(type, definition, members, site, types);
    }

    private static string Describe(INamedTypeSymbol type)
    {
        bool isPlatformType = type.IsTupleType || type.FullName().StartsWith("System.", StringComparison.Ordinal);
        return isPlatformType ? "" : type.Description();
    }

    private static bool IsOverlookedField(DataMember member) =>
        member.Symbol is IFieldSymbol { DeclaredAccessibility: Accessibility.Public }
        && !member.Has("JsonIgnoreAttribute");

    private static void CheckMembers(
        INamedTypeSymbol type,
        List<DataMember> members,
        Tag? tag,
        Site site,
        TypeParser types)
    {
        HashSet<string> jsonNames = tag is null ? [] : [tag.Name];
        foreach (DataMember member in members.Where(member => member.IsData))
        {
            types.NoteUse(member.Symbol);
            types.NoteUse(member.Getter);
            types.NoteUse(member.Setter);
            bool isNewName = jsonNames.Add(member.JsonName);
            if (!isNewName)
            {
                ReportDuplicateName(member, site, types.Problems);
            }

            if (type.TypeKind == TypeKind.Interface && IsAmbiguous(member.Symbol, type))
            {
                string advice = $"two interfaces declare it; declare it again in '{type.Name}', with 'new'";
                types.Refuse(member.Type, site.Into(member.Symbol), advice);
            }

            if (member.Has("JsonExtensionDataAttribute"))
            {
                types.Refuse(member.Type, site.Into(member.Symbol), ExtensionData);
            }
        }
    }

    private static void ReportDuplicateName(DataMember member, Site site, Problems problems)
    {
        Location location = site.Prefer(member.Symbol.Location());
        string[] arguments = [site.Into(member.Symbol).Path, member.JsonName, "[JsonPropertyName]"];
        problems.Add(new Problem(Rule.DuplicateJsonName, location, arguments, Cause: member.Symbol.OriginalDefinition));
    }

    private static bool IsAmbiguous(ISymbol member, INamedTypeSymbol contract) => contract.AllInterfaces
        .Except(member.ContainingType.AllInterfaces.Add(member.ContainingType), SymbolEqualityComparer.Default)
        .Any(other => other is INamedTypeSymbol named && named.Declares(member.Name));

    private static ObjectDefinition ParseOutput(
        INamedTypeSymbol type,
        ObjectDefinition definition,
        List<DataMember> members,
        Site site,
        TypeParser types)
    {
        List<DataMember> written = members.FindAll(member => member.IsWritten);
        if (written.Count == 0 && type.IsAbstract && definition.Tag is null && !UnionParser.IsUnion(type))
        {
            types.Refuse(type, site, NothingToWrite);
        }

        List<MemberModel> parsed = [];
        foreach (DataMember member in written)
        {
            parsed.Add(MemberParser.ParseOutput(member, site.Into(member.Symbol), types));
        }

        return definition with { Members = new EquatableArray<MemberModel>(parsed) };
    }

    private static ObjectDefinition ParseInput(
        INamedTypeSymbol type,
        ObjectDefinition definition,
        List<DataMember> members,
        Site site,
        TypeParser types)
    {
        ConstructorChoice? choice = ConstructorChoice.Make(type, members, site, types);
        if (choice is null)
        {
            return definition;
        }

        ConstraintParser.WarnOfTypeRules(type, site, types.Problems);
        List<MemberModel> read = [];
        List<string> ignored = [];
        foreach (DataMember member in members)
        {
            bool canBeGiven = choice.ParameterFor(member) is not null || member.IsSettable || type.IsTupleType;
            if (member.MayBeRead && canBeGiven)
            {
                read.Add(MemberParser.ParseInput(member, choice, site.Into(member.Symbol), types));
            }
            else if (member.HasRequiredModifier && !choice.SetsRequiredMembers)
            {
                string advice = $"its required member '{member.Symbol.Name}' is not read from JSON; "
                    + "include it, or remove 'required'";
                types.Refuse(type, site, advice, Rule.NoConstructor);
            }
            else if (member.IsWritten && !IsCollection(member.Type))
            {
                // A get-only collection is not among these: dropping items that a model sent would lose them.
                ignored.Add(member.JsonName);
            }
        }

        if (read.Count == 0 && definition.Tag is null && !type.IsRecord && DeclaresInstanceMembers(type))
        {
            types.Refuse(type, site, NothingToSet, Rule.NoConstructor);
        }

        return definition with
        {
            Members = new EquatableArray<MemberModel>(read),
            IgnoredNames = new EquatableArray<string>(ignored),
            ConstructorArguments = choice.Arguments,
            Constructor = choice.Accessor,
        };
    }

    private static bool IsCollection(ITypeSymbol type) =>
        type.SpecialType != SpecialType.System_String && type.Implementation("IEnumerable`1") is not null;

    private static bool DeclaresInstanceMembers(INamedTypeSymbol type) =>
        type.GetMembers().Any(member => member is { IsStatic: false, IsImplicitlyDeclared: false });
}
