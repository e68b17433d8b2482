using TypedTools.CompilerServices;

namespace TypedTools;

/// <summary>The binding of a generated tool.</summary>
internal sealed class MethodBinding(ToolMethod method) : ToolBinding
{
    private const string Subject = "arguments";

    /// <summary>Whether a constructor or a setter that threw this was refusing its input, and not failing.</summary>
    public static bool IsRefusal(Exception failure) =>
        failure is ToolException or ArgumentException or FormatException or OverflowException;

    public override ToolResult? Validate(ReadOnlyMemory<byte> arguments)
    {
        JsonInput input = Open(arguments);
        try
        {
            method.CallCheck(ref input);
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            input.ReportRejected(failure);
        }

        bool isAccepted = input.End();
        return isAccepted ? null : ToolResult.FromError(input.Describe(Subject));
    }

    public override ReadOnlyMemory<byte>? Normalize(ReadOnlyMemory<byte> arguments)
    {
        JsonInput input = Open(arguments);
        var output = new JsonOutput([]);
        method.CallRewrite(ref input, ref output);
        return output.ToArray();
    }

    public override ValueTask<ToolResult> InvokeAsync(
        object? target,
        ReadOnlyMemory<byte> arguments,
        ToolContext context,
        CancellationToken cancellationToken)
    {
        JsonInput input = Open(arguments);
        try
        {
            ValueTask<ToolResult> running = method.CallAsync(ref input, target, context, cancellationToken);
            if (input.IsAccepted)
            {
                return running;
            }
        }
        catch (Exception failure) when (!input.IsAccepted && IsRefusal(failure))
        {
            input.ReportRejected(failure);
        }

        return ValueTask.FromResult(ToolResult.FromError(input.Describe(Subject)));
    }

    private static JsonInput Open(ReadOnlyMemory<byte> arguments)
    {
        ReadOnlySpan<byte> json = arguments.Span;
        return new JsonInput(json.StartsWith((byte)'{') ? json : CallArguments.Normalize(arguments).Span);
    }
}
