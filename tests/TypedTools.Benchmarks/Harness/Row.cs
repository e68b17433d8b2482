namespace TypedTools.Benchmarks;

/// <summary>A line of the report.</summary>
/// <param name="Group">The work. Its rows are compared with the first of them.</param>
/// <param name="Variant">The contender, or the size.</param>
/// <param name="Create">Sets the work up, which is not timed.</param>
internal sealed record Row(string Group, string Variant, Func<Work> Create)
{
    public string Name => $"{Group}/{Variant}";
}
