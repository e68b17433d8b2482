using System.Runtime.CompilerServices;

namespace TypedTools.CompilerServices;

public abstract partial class ToolMethod
{
    private static readonly ToolResult Null = ToolResult.FromOwnedJson("null"u8.ToArray());

    /// <summary>The result of a method that returns nothing. Some providers refuse an empty one.</summary>
    protected static ToolResult Done { get; } = ToolResult.FromText("Done.");

    /// <summary>The result of a method that returns a string.</summary>
    protected static ToolResult FromText(string? text) => text is null ? Null : ToolResult.FromText(text);

    /// <summary>The result of a method that makes its own.</summary>
    protected static ToolResult FromResult(ToolResult? result) => result ?? Null;

    /// <summary>The result of a method that returns one part.</summary>
    protected static ToolResult FromPart(ContentPart? part) => part is null ? Null : FromParts([part]);

    /// <summary>The result of a method that returns several parts.</summary>
    protected static ToolResult FromParts(IEnumerable<ContentPart?>? parts)
    {
        if (parts is null)
        {
            return Null;
        }

        try
        {
            ContentPart[] content = [.. parts.OfType<ContentPart>()];
            return content.Length > 0 ? ToolResult.FromContent(content) : ToolResult.FromJson("[]"u8);
        }
        catch (Exception failure) when (failure is not ToolException)
        {
            return ToolResult.Undelivered("read as text and media", failure);
        }
    }

    /// <summary>The result of a method that returns anything else.</summary>
    protected static ToolResult FromValue<T>(T value, ValueWriter<T> write)
    {
        var output = new JsonOutput(stackalloc byte[256]);
        try
        {
            write(ref output, value);
            return ToolResult.FromOwnedJson(output.ToArray());
        }
        catch (Exception failure) when (failure is not ToolException)
        {
            // An iterator's body runs only now, so a ToolException is still the method's own refusal.
            return ToolResult.Undelivered("written as JSON", failure);
        }
    }

    /// <summary>The result of a task that has no value.</summary>
    protected static async ValueTask<ToolResult> AwaitAsync(ValueTask running)
    {
        await running.ConfigureAwait(false);
        return Done;
    }

    /// <summary>The result of a task's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static ValueTask<ToolResult> AwaitAsync<T>(ValueTask<T> running, Func<T, ToolResult> toResult) =>
        running.IsCompletedSuccessfully
            ? new ValueTask<ToolResult>(toResult(running.Result))
            : AwaitSlowAsync(running, toResult);

    private static async ValueTask<ToolResult> AwaitSlowAsync<T>(ValueTask<T> running, Func<T, ToolResult> toResult)
    {
        T value = await running.ConfigureAwait(false);
        return toResult(value);
    }
}
