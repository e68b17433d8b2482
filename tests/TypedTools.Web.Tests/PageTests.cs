namespace TypedTools.Web.Tests;

public sealed class PageTests : WebChatTests
{
    [Fact]
    public async Task A_person_chats_attaches_approves_rejects_and_reloads_in_Chromium()
    {
        await using WebChatProcess chat = await StartAsync();

        await Node.RunAsync("page.mjs", chat.Address.ToString(), Needs.Program("chromium"), Path.Combine(Needs.RepositoryRoot, "artifacts", "screenshots"));

        Assert.Equal(["1042"], Refunds);
    }
}
