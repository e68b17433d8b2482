using TypedTools.Testing;

namespace TypedTools.Tests;

public class FailoverTests
{
    private readonly ScriptedModel _first = new("a/one");
    private readonly ScriptedModel _second = new("b/two");

    [Theory]
    [InlineData(ProviderErrorKind.Unsupported)]
    [InlineData(ProviderErrorKind.Overloaded)]
    [InlineData(ProviderErrorKind.QuotaExceeded)]
    [InlineData(ProviderErrorKind.Rejected)]
    public async Task The_next_model_answers_when_one_fails(ProviderErrorKind kind)
    {
        ModelReply reply = await new FailoverModel(_first.Fail(kind), _second.Reply("Hi.")).GenerateAsync(Ask.Streamed);

        Assert.Equal("Hi.", reply.Message.Text);
    }

    [Fact]
    public async Task Output_that_was_streamed_is_never_followed_by_another_models()
    {
        var broken = new ProviderException("Cut off.") { Kind = ProviderErrorKind.Unavailable };
        var model = new FailoverModel(_first.Reply(ScriptedReply.Text("Half").ThenFail(broken)), _second);

        Assert.Same(broken, await Assert.ThrowsAsync<ProviderException>(() => model.GenerateAsync(Ask.Streamed).AsTask()));
        Assert.Empty(_second.Requests);
    }

    [Fact]
    public async Task Cancellation_and_the_applications_own_errors_do_not_fail_over()
    {
        var model = new FailoverModel(_first.Fail(new OperationCanceledException()).Fail(new BudgetExceededException("Spent.")), _second);

        await Assert.ThrowsAsync<OperationCanceledException>(() => model.GenerateAsync(Ask.Hello).AsTask());
        await Assert.ThrowsAsync<BudgetExceededException>(() => model.GenerateAsync(Ask.Hello).AsTask());
        Assert.Empty(_second.Requests);
    }

    [Theory]
    [InlineData(ProviderErrorKind.Configuration, 1)]
    [InlineData(ProviderErrorKind.Overloaded, 0)]
    public async Task Media_counts_as_refused_unless_another_model_may_take_it_later(ProviderErrorKind second, int refused)
    {
        var noImages = new ProviderException("No images.") { Kind = ProviderErrorKind.Unsupported, RefusedMedia = [Media.Image(new byte[] { 0xFF, 0xD8, 0xFF, 0xE0 })] };
        var model = new FailoverModel(_first.Fail(noImages), _second.Fail(second));

        Assert.Equal(refused, (await Assert.ThrowsAsync<ProviderException>(() => model.GenerateAsync(Ask.Hello).AsTask())).RefusedMedia.Count);
    }

    [Fact]
    public async Task When_all_fail_the_error_names_each_and_is_transient_if_any_was()
    {
        var model = new FailoverModel(_first.Fail(ProviderErrorKind.Overloaded), _second.Fail(ProviderErrorKind.Authentication));

        ProviderException error = await Assert.ThrowsAsync<ProviderException>(() => model.GenerateAsync(Ask.Hello).AsTask());

        Assert.Matches("a/one: .*Overloaded.*\nb/two: .*Authentication", error.Message);
        Assert.True(error.IsTransient);
    }
}
