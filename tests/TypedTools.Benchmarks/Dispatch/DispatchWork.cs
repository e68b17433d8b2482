using System.Text;

namespace TypedTools.Benchmarks;

internal sealed class DispatchWork(Contender contender, Call call) : Work
{
    private readonly Dispatcher _dispatch = Dispatchers.For(contender, call);

    public override async ValueTask RunAsync() => await _dispatch(call.Arguments);

    public override async Task CheckAsync() => Expect(call.Expected, Encoding.UTF8.GetString((await _dispatch(call.Arguments)).Span));
}
