namespace TypedTools.Benchmarks;

/// <summary>Everything that is measured in this process.</summary>
internal static class Rows
{
    public static Row[] All { get; } =
    [
        .. Dispatch("calculate", Call.Calculate),
        .. Dispatch("weather", Call.Weather),
        .. Dispatch("order", Call.Order(20)),
        .. Run("whole", new()),
        .. Run("streamed", new() { Streamed = true }),
        .. Run("image", new() { ImageBytes = 5_000_000 }),
        .. Scale("lines", 200, lines => new DispatchWork(Contender.TypedTools, Call.Order(lines))),
        .. Scale("tools", 100, tools => new RunWork(Contender.TypedTools, new() { Tools = tools })),
        .. Scale("history", 200, messages => new RunWork(Contender.TypedTools, new() { Messages = messages })),
        .. Scale("chunks", 2_000, chunks => new RunWork(Contender.TypedTools, new() { Streamed = true, Chunks = chunks })),
        .. Scale("fragments", 10_000, fragments => new RunWork(Contender.TypedTools, new() { Streamed = true, Fragments = fragments })),
        .. Generator("100-files", files: 100),
        .. Generator("1-file", files: 1),
    ];

    private static IEnumerable<Row> Dispatch(string name, Call call) => Compare(
        $"dispatch/{name}", each => new DispatchWork(each, call), Contender.ExtensionsAI, Contender.SemanticKernel, Contender.McpSdk, Contender.Floor);

    // The MCP SDK has no tool loop.
    private static IEnumerable<Row> Run(string name, Scenario scenario) => Compare(
        $"run/{name}", each => new RunWork(each, scenario), Contender.ExtensionsAI, Contender.SemanticKernel, Contender.Floor);

    private static IEnumerable<Row> Compare(string group, Func<Contender, Work> create, params Contender[] others) =>
        others.Prepend(Contender.TypedTools).Select(each => new Row(group, each.ToString(), () => create(each)));

    private static Row[] Scale(string name, int size, Func<int, Work> create) =>
        [new($"scale/{name}", $"{size}", () => create(size)), new($"scale/{name}", $"{size * 10}", () => create(size * 10))];

    private static Row[] Generator(string name, int files) =>
        [new($"generator/{name}", "edit", () => new GeneratorWork(files, cold: false)), new($"generator/{name}", "cold", () => new GeneratorWork(files, cold: true))];
}
