using TypedTools;
using TypedTools.CompilerServices;

namespace Released.V1;

/// <summary>Uses the members that 1.0.0 shipped and that its generator never names.</summary>
internal sealed class NeverGenerated : ToolMethod
{
    private static readonly ValueReader<int> Read = static (ref input) => input.ReadInteger<int>();
    private static readonly ValueWriter<int> Write = static (ref output, value) => output.WriteNumber(value);

    public NeverGenerated()
        : base("twice", "", "{}"u8, outputSchema: default, strict: false)
    {
        MaxCalls = 2;
        RequiresApproval = true;
        TimeoutSeconds = 3;
        Lazy = true;
        ReadOnly = false;
        Destructive = true;
    }

    public object[] Settings => [MaxCalls, RequiresApproval, TimeoutSeconds, Lazy, ReadOnly, Destructive, Idempotent];

    public static bool StructsStartEmpty()
    {
        var output = new JsonOutput();
        output.WriteNull();
        return !new JsonInput().ReadNull() && !new ObjectCursor().Has(0);
    }

    public static int? ReadAnswer(byte[] json)
    {
        var format = new GeneratedOutputFormat<int>("number", "", "{}"u8, Read);
        return format.TryRead(json, out int value, out _) ? value : null;
    }

    protected override void Check(ref JsonInput input) => Read.Invoke(ref input);

    protected override void Rewrite(ref JsonInput input, ref JsonOutput output) =>
        Write.Invoke(ref output, Read.Invoke(ref input));

    protected override ValueTask<ToolResult> InvokeAsync(
        ref JsonInput input,
        object? target,
        ToolContext context,
        CancellationToken cancellationToken)
    {
        int value = Read.Invoke(ref input);
        return input.End() ? new(FromValue(2 * value, Write)) : default;
    }
}
