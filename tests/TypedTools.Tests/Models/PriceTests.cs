using TypedTools.Testing;

namespace TypedTools.Tests;

public class PriceTests
{
    private static readonly PriceList Prices = new() { ["a/one"] = new(3, 15, cachedInput: 0.3m, cacheWrite: 3.75m), ["a"] = new(1, 1) };

    [Theory]
    [InlineData("A/One", "0.003105")]
    [InlineData("a/other", "0.0011")]
    public async Task Each_kind_of_token_is_charged_once_at_the_models_price_or_else_its_providers(string name, string cost)
    {
        var usage = new Usage { InputTokens = 1000, CachedTokens = 600, CacheWriteTokens = 300, OutputTokens = 100, ReasoningTokens = 40 };

        ModelReply reply = await Prices.AsMiddleware().SendAsync(new ScriptedModel(name) { Usage = usage }.Reply("Hi."));

        Assert.Equal(decimal.Parse(cost, System.Globalization.CultureInfo.InvariantCulture), reply.Usage.Cost);
    }

    [Fact]
    public async Task A_model_with_no_price_is_not_asked()
    {
        var model = new ScriptedModel("b/two");

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => Prices.AsMiddleware().SendAsync(model));

        Assert.Contains("no price for 'b/two'", error.Message);
        Assert.Empty(model.Requests);
    }

    [Fact]
    public async Task A_failover_is_never_priced_as_its_first_model()
    {
        var model = new FailoverModel(new ScriptedModel("a/one"), new ScriptedModel("b/two"));

        Assert.Contains("is a failover", (await Assert.ThrowsAsync<InvalidOperationException>(() => Prices.AsMiddleware().SendAsync(model))).Message);
    }
}
