using System.Reflection;

namespace TypedTools.Benchmarks;

internal static class Repository
{
    public static string Root { get; } = typeof(Repository).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(each => each.Key == "RepositoryRoot").Value;

    public static string Artifacts => Path.Combine(Root, "artifacts", "benchmarks");
}
