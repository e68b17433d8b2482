using TypedTools.Generator.Model;

namespace TypedTools.Generator.Emit;

/// <summary>The codecs of one table of types, and the schema document and the class that they make together.</summary>
internal sealed class CodecTable
{
    // Inlining is what providers handle best, but a large type that is used again and again would swamp the prompt.
    private const int MaxRepeatedLength = 2000;

    private readonly TypeTable _table;
    private readonly string _fullName;
    private readonly Dictionary<string, Codec> _codecs = [];
    private readonly Dictionary<string, string[]> _references = [];
    private readonly Dictionary<string, Schema> _described = [];
    private readonly Schema _shared = new();

    /// <param name="table">The types.</param>
    /// <param name="fullName">That of the class which holds the codecs.</param>
    public CodecTable(TypeTable table, string fullName)
    {
        _fullName = fullName;
        _table = table;
        foreach (Definition definition in table.Definitions)
        {
            _references[definition.Id] = [.. ReferencesOf(definition)];
            _codecs[definition.Id] = CreateCodec(definition);
        }
    }

    public bool IsInput => _table.IsInput;

    /// <summary>Tells this table from the others of the project, as part of an identifier.</summary>
    public string Fingerprint => SourceFile.Hash(_fullName);

    public Codec Root => For(_table.Root);

    public Codec For(TypeModel type) => type switch
    {
        NullableType nullable => new NullableCodec(nullable, this),
        ScalarType scalar => new ScalarCodec(scalar, IsInput),
        ListType list => new ListCodec(list, this),
        DictionaryType dictionary => new DictionaryCodec(dictionary, this),
        _ => _codecs[((DefinedType)type).Id],
    };

    /// <summary>The whole schema. Its root is always spelled out, as providers want.</summary>
    public string DescribeRoot()
    {
        Schema root = Root.Describe();
        root["$defs"] = _shared.IsEmpty ? null : _shared.ToString();
        return root.ToString();
    }

    /// <summary>
    /// The schema of one use of a type: the type itself, or a reference into the root's <c>$defs</c>.
    /// </summary>
    public Schema Describe(TypeModel type)
    {
        if (type is not DefinedType { Id: var id } || _codecs[id] is not MethodCodec codec)
        {
            return For(type).Describe();
        }

        if (!_described.TryGetValue(id, out Schema? schema))
        {
            schema = DescribeFirstUse(id, codec);
            _described[id] = schema;
        }

        return schema.Copy();
    }

    /// <summary>Writes the members of a static class that writes the types, and reads them if they are input.</summary>
    public void Emit(SourceWriter source)
    {
        Codec[] codecs = [.. _table.Definitions.Select(definition => _codecs[definition.Id])];
        foreach (Codec codec in codecs)
        {
            codec.EmitFields(source);
            source.Gap();
        }

        foreach (Codec codec in codecs)
        {
            if (IsInput)
            {
                codec.EmitReader(source);
            }

            codec.EmitWriter(source);
        }
    }

    /// <summary>Writes the accessors that cannot be declared in that class.</summary>
    public void EmitOutlyingAccessors(SourceWriter source)
    {
        foreach (ObjectDefinition definition in _table.Definitions.OfType<ObjectDefinition>())
        {
            ((ObjectCodec)_codecs[definition.Id]).EmitOutlyingAccessors(source);
        }
    }

    private static Schema ReferTo(string id) => new()
    {
        ["$ref"] = JsonText.Quote("#/$defs/" + Uri.EscapeDataString(id)),
    };

    private static IEnumerable<string> ReferencesOf(Definition definition) => definition switch
    {
        ObjectDefinition each => each.Members.Select(member => ReferenceOf(member.Type)).OfType<string>(),
        UnionDefinition each => each.Cases.Select(option => option.Type.Id),
        _ => [],
    };

    private static string? ReferenceOf(TypeModel type) => type.NonNull switch
    {
        ListType list => ReferenceOf(list.Item),
        DictionaryType dictionary => ReferenceOf(dictionary.Value),
        DefinedType defined => defined.Id,
        _ => null,
    };

    private Codec CreateCodec(Definition definition) => definition switch
    {
        EnumDefinition each => new EnumCodec(each, IsInput),
        ConverterDefinition each => new ConverterCodec(each),
        UnionDefinition each => new UnionCodec(each, this),
        _ => new ObjectCodec((ObjectDefinition)definition, this),
    };

    private Schema DescribeFirstUse(string id, MethodCodec codec)
    {
        bool isRecursive = Reaches(id, id, seen: []);
        if (isRecursive)
        {
            // Its members meet it again while it is being described.
            _described[id] = ReferTo(id);
        }

        Schema schema = codec.Describe();
        if (!isRecursive && !IsTooLargeToRepeat(id, schema))
        {
            return schema;
        }

        _shared[id] = schema.ToString();
        return ReferTo(id);
    }

    private bool IsTooLargeToRepeat(string id, Schema schema)
    {
        int uses = _references.Values.Sum(ids => ids.Count(each => each == id));
        return uses > 1 && schema.ToString().Length > MaxRepeatedLength;
    }

    private bool Reaches(string from, string to, HashSet<string> seen)
    {
        foreach (string next in _references[from])
        {
            if (next == to)
            {
                return true;
            }

            bool isNew = seen.Add(next);
            if (isNew && Reaches(next, to, seen))
            {
                return true;
            }
        }

        return false;
    }
}
