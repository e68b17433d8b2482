namespace TypedTools.Docs.Tests;

public class LineWidthTests
{
    private const int MostColumns = 120;

    [Theory]
    [InlineData("src")]
    [InlineData("generators")]
    [InlineData("analyzers")]
    public void No_line_of_source_is_wider_than_the_limit(string folder)
    {
        string root = Path.Combine(Needs.RepositoryRoot, folder);
        string[] files = [.. Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Where(path => !Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar).Any(part => part is "obj" or "bin"))];

        Assert.NotEmpty(files);
        Assert.Empty(
            from path in files
            from line in File.ReadLines(path).Index()
            where line.Item.Length > MostColumns
            select $"{Path.GetFileName(path)}:{line.Index + 1}");
    }
}
