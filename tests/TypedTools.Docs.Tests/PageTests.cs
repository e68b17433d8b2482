using System.Text.RegularExpressions;

namespace TypedTools.Docs.Tests;

public partial class PageTests
{
    public static TheoryData<string> Pages => ["README.md", .. Directory.GetFiles(PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}")];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task Every_snippet_compiles(string page)
    {
        string[] errors = await Page.ErrorsAsync(await File.ReadAllTextAsync(PathOf(page)));

        Assert.True(errors.Length == 0, string.Join('\n', errors));
    }

    [Fact]
    public async Task A_wrong_snippet_is_noticed() => Assert.Contains("CS0103", Assert.Single(await Page.ErrorsAsync("```csharp\nMissing();\n```")));

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_to_a_file(string page) => Assert.All(
        Link().Matches(File.ReadAllText(PathOf(page))).Select(match => match.Groups[1].Value),
        target => Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(PathOf(page)), target)), target));

    private static string PathOf(string relative) => Path.Combine(Needs.RepositoryRoot, relative);

    [GeneratedRegex(@"\]\(([\w./-]+\.\w+|[\w.-]+/[\w./-]+)(#[\w-]+)?\)")]
    private static partial Regex Link();
}
