namespace TypedTools.Benchmarks;

internal enum Contender { TypedTools, ExtensionsAI, SemanticKernel, McpSdk, Floor }

/// <summary>One contender's way to do one piece of work.</summary>
internal abstract class Work
{
    public abstract ValueTask RunAsync();

    /// <summary>Does the work once, and throws unless the outcome is right.</summary>
    public abstract Task CheckAsync();

    public static void Expect(string expected, string actual)
    {
        if (expected != actual)
        {
            int from = Math.Max(0, expected.AsSpan().CommonPrefixLength(actual) - 40);
            throw new InvalidDataException($"From character {from}, expected\n  {Excerpt(expected, from)}\nbut got\n  {Excerpt(actual, from)}");
        }
    }

    private static string Excerpt(string text, int from) => text.Substring(from, Math.Min(200, text.Length - from));
}
