namespace TypedTools.Generator.Model;

internal enum ScalarFamily
{
    Other,
    Integer,
    Float,
    Decimal,
    String,
    Bytes,
    FreeForm,
}

/// <summary>The schema, the reader and the writer of a built-in type.</summary>
/// <param name="Family">Which constraints fit it.</param>
/// <param name="Read">The method of JsonInput, in which <c>{0}</c> is the type.</param>
/// <param name="Write">The method of JsonOutput.</param>
/// <param name="Schema">Its JSON Schema.</param>
internal sealed record Scalar(ScalarFamily Family, string Read, string Write, string Schema)
{
    private const string Clock = @"([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\\.[0-9]{1,7})?";
    private const string Days = @"([0-9]{1,7}\\.)?";
    private const string AnyNumber = """{"type":"number"}""";
    private const string AnyInteger = """{"type":"integer"}""";
    private const string Natural = """{"type":"integer","minimum":0}""";
    private const string AnyString = """{"type":"string"}""";

    private static readonly Scalar Float = new(ScalarFamily.Float, "ReadFloat<{0}>", "WriteFloat", AnyNumber);

    /// <summary>The schema of results, where a .NET value can fall outside <see cref="Schema"/>.</summary>
    public string? OutputSchema { get; init; }

    /// <summary>The values of an integer of at most 64 bits.</summary>
    public (decimal Min, decimal Max)? Range { get; init; }

    public static Scalar Bytes { get; } =
        new Scalar(ScalarFamily.Bytes, "ReadBytes", "WriteBytes", """{"type":"string","contentEncoding":"base64"}""");

    /// <summary>By full metadata name.</summary>
    public static IReadOnlyDictionary<string, Scalar> Known { get; } = new Dictionary<string, Scalar>
    {
        ["System.SByte"] = Small(sbyte.MinValue, sbyte.MaxValue),
        ["System.Byte"] = Small(byte.MinValue, byte.MaxValue),
        ["System.Int16"] = Small(short.MinValue, short.MaxValue),
        ["System.UInt16"] = Small(ushort.MinValue, ushort.MaxValue),
        ["System.Int32"] = Integer(AnyInteger, (int.MinValue, int.MaxValue)),
        ["System.UInt32"] = Integer(Natural, (0, uint.MaxValue)),
        ["System.Int64"] = Integer(AnyInteger, (long.MinValue, long.MaxValue)),
        ["System.UInt64"] = Integer(Natural, (0, ulong.MaxValue)),
        ["System.IntPtr"] = Integer(AnyInteger, (long.MinValue, long.MaxValue)),
        ["System.UIntPtr"] = Integer(Natural, (0, ulong.MaxValue)),
        ["System.Int128"] = Integer(AnyInteger, range: null),
        ["System.UInt128"] = Integer(Natural, range: null),
        ["System.Numerics.BigInteger"] =
            new Scalar(ScalarFamily.Integer, "ReadBigInteger", "WriteBigInteger", AnyInteger),
        ["System.Half"] = Float,
        ["System.Single"] = Float,
        ["System.Double"] = Float,
        ["System.Decimal"] = new Scalar(ScalarFamily.Decimal, "ReadDecimal", "WriteNumber", AnyNumber),
        ["System.Boolean"] = Plain("Boolean", """{"type":"boolean"}"""),
        ["System.String"] = new Scalar(ScalarFamily.String, "ReadString", "WriteString", AnyString),
        ["System.Char"] = Plain("Char", """{"type":"string","minLength":1,"maxLength":1}"""),
        ["System.Guid"] = Text("Guid", "format", "uuid"),
        ["System.Uri"] = Text("Uri", "format", "uri") with { OutputSchema = AnyString },
        ["System.DateTime"] = Text("DateTime", "format", "date-time") with { OutputSchema = AnyString },
        ["System.DateTimeOffset"] = Text("DateTimeOffset", "format", "date-time"),
        ["System.DateOnly"] = Text("DateOnly", "format", "date"),

        // The formats "time" and "duration" mean other forms: a time with an offset, and ISO 8601.
        ["System.TimeOnly"] = Text("TimeOnly", "pattern", $"^{Clock}$"),
        ["System.TimeSpan"] = Text("TimeSpan", "pattern", $"^-?{Days}{Clock}$") with { OutputSchema = AnyString },
        ["System.Object"] = new Scalar(ScalarFamily.FreeForm, "ReadElement", "WriteUntyped", "{}"),
        ["System.Text.Json.JsonElement"] = new Scalar(ScalarFamily.FreeForm, "ReadElement", "WriteElement", "{}"),
        ["System.Text.Json.Nodes.JsonNode"] = Node("{}"),
        ["System.Text.Json.Nodes.JsonObject"] = Node("""{"type":"object"}"""),
        ["System.Text.Json.Nodes.JsonArray"] = Node("""{"type":"array","items":{}}"""),
        ["System.Text.Json.Nodes.JsonValue"] = Node("""{"type":["string","number","boolean"]}"""),
    };

    private static Scalar Small(int min, int max)
    {
        FormattableString schema = $$"""{"type":"integer","minimum":{{min}},"maximum":{{max}}}""";
        return Integer(FormattableString.Invariant(schema), (min, max));
    }

    private static Scalar Integer(string schema, (decimal, decimal)? range) =>
        new Scalar(ScalarFamily.Integer, "ReadInteger<{0}>", "WriteNumber", schema) { Range = range };

    private static Scalar Plain(string name, string schema) =>
        new Scalar(ScalarFamily.Other, "Read" + name, "Write" + name, schema);

    private static Scalar Text(string name, string keyword, string value) =>
        Plain(name, $$"""{"type":"string","{{keyword}}":"{{value}}"}""");

    private static Scalar Node(string schema) => new(ScalarFamily.FreeForm, "ReadNode<{0}>", "WriteNode", schema);
}
