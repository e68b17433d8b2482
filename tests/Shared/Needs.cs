namespace TypedTools.Tests;

/// <summary>What a test needs beyond the SDK. An absent one skips the test, or fails it in CI.</summary>
internal static class Needs
{
    public static string RepositoryRoot { get; } = FindRoot();

    public static bool InCi => Environment.GetEnvironmentVariable("CI") == "true";

    /// <summary>The public test data beside the checkout, which may be absent.</summary>
    public static string DataFolder => Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", "data"));

    public static string Data(string relativePath)
    {
        string path = Path.Combine(DataFolder, relativePath);
        That(Path.Exists(path), $"../shared/data/{relativePath} is absent.");
        return path;
    }

    public static string Variable(string name)
    {
        string value = Environment.GetEnvironmentVariable(name);
        That(!string.IsNullOrEmpty(value), $"{name} is not set.");
        return value;
    }

    public static string Program(string name)
    {
        string path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);
        That(path is not null, $"{name} is not on the PATH.");
        return path;
    }

    public static void That(bool present, string reason)
    {
        Assert.False(!present && InCi, reason);
        Assert.SkipUnless(present, reason);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "TypedTools.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
