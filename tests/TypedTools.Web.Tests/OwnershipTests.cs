using System.Net;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;

namespace TypedTools.Web.Tests;

public sealed class OwnershipTests : ChatServerTests
{
    [Theory]
    [InlineData("ada", "bob")]
    [InlineData("ada", "Ada")]
    [InlineData("ada", "ad")]
    [InlineData("ada/x", "ada")]
    [InlineData("ada/x", "ada%2Fx")]
    public async Task No_one_lists_reads_continues_approves_or_deletes_anothers_thread(string ownerName, string otherName)
    {
        Model.Call("pay", """{"amount":5}""").Reply("Hello, stranger.");
        await StartAsync();
        ChatClient owner = As(ownerName), other = As(otherName);
        string id = (await owner.SendAsync("t", "private")).PendingId();

        Assert.Empty((await other.GetAsync("")).Items("threads"));
        Assert.Equal("""{"messages":[],"pending":[]}""", (await other.GetAsync("t")).ToString());
        Assert.Empty((await other.GetAsync("x%2Ft")).Items("messages"));
        await ExpectProblemAsync(409, "not_pending", other.PostDecisionAsync("t", id));
        await ExpectProblemAsync(404, "not_found", other.RequestAsync(HttpMethod.Delete, "t"));
        await other.SendAsync("t", "mine");

        Assert.Equal("mine", Assert.Single(Model.Requests[^1].Messages).Text);
        Assert.Empty(Bank.Payments);
        Assert.Equal(id, (await owner.GetAsync("t")).Items("pending")[0].Text("id"));
    }

    [Fact]
    public async Task An_owner_lists_and_deletes_threads()
    {
        Model.Otherwise("ok");
        ChatClient ada = await StartAsync();
        await ada.SendAsync("one", "hi");
        await ada.SendAsync("tv%C3%A5 2", "hi");

        Assert.Equal(HttpStatusCode.NoContent, (await ada.RequestAsync(HttpMethod.Delete, "one")).StatusCode);

        Assert.Equal("tv\u00e5 2", Assert.Single((await ada.GetAsync("")).Items("threads")).GetString());
    }

    [Theory]
    [InlineData("GET", "")]
    [InlineData("GET", "t")]
    [InlineData("DELETE", "t")]
    [InlineData("POST", "t/messages")]
    [InlineData("POST", "t/decisions")]
    public async Task Every_endpoint_needs_an_owner_and_takes_a_rate_limit(string method, string path)
    {
        await StartAsync(
            services => services.AddRateLimiter(limits => limits.AddFixedWindowLimiter("one", window => (window.PermitLimit, window.Window) = (1, TimeSpan.FromHours(1))).RejectionStatusCode = 429),
            (app, chat) =>
            {
                app.UseRateLimiter();
                chat.RequireRateLimiting("one");
            });

        await ExpectProblemAsync(401, "unauthenticated", As(null).RequestAsync(new(method), path));
        Assert.Equal(HttpStatusCode.TooManyRequests, (await As("ada").RequestAsync(new(method), path)).StatusCode);
    }

    [Fact]
    public async Task RequireAuthorization_stops_a_request_before_the_model()
    {
        ChatClient ada = await StartAsync(
            services =>
            {
                // AddAuthentication would write data protection keys to the home folder.
                services.AddAuthorization().AddWebEncoders().AddAuthenticationCore().AddSingleton(TimeProvider.System);
                new AuthenticationBuilder(services.AddSingleton<IDataProtectionProvider>(new EphemeralDataProtectionProvider())).AddBearerToken();
            },
            (_, chat) => chat.RequireAuthorization());

        using var response = await ada.PostAsync("t/messages", new { text = "hi" });

        Assert.Equal((HttpStatusCode.Unauthorized, "Bearer"), (response.StatusCode, response.Headers.WwwAuthenticate.ToString()));
        Assert.Empty(Model.Requests);
    }
}
