namespace TypedTools;

/// <summary>The middleware and observers in force, outermost first.</summary>
/// <remarks>
/// A handoff's target or a sub-agent runs inside its caller's scopes. It may list what they list, or be one of them,
/// so it does not add again what it was handed.
/// </remarks>
internal sealed record Interceptors
{
    public static Interceptors None { get; } = new();

    public IReadOnlyList<ModelMiddleware> Model { get; private init; } = [];

    public IReadOnlyList<ToolMiddleware> Tool { get; private init; } = [];

    private IReadOnlyList<Action<RunEvent>> Observers { get; init; } = [];

    /// <summary>What was in force when the current workflow was entered from another.</summary>
    private Interceptors? Handed { get; init; }

    /// <summary>Returns the observer, or null if it sees these events already.</summary>
    public Action<RunEvent>? IfNew(Action<RunEvent>? observer) =>
        observer is not null && Handed?.Observers.Contains(observer) == true ? null : observer;

    public Interceptors Add(
        IReadOnlyList<ModelMiddleware> model,
        IReadOnlyList<ToolMiddleware> tool,
        Action<RunEvent>? observer)
    {
        if (model.Count == 0 && tool.Count == 0 && observer is null)
        {
            return this;
        }

        return this with
        {
            Model = Join(Model, Without(Handed?.Model, model)),
            Tool = [.. Tool, .. Without(Handed?.Tool, tool)],
            Observers = observer is null ? Observers : [.. Observers, observer],
        };
    }

    /// <summary>For another workflow whose events go on as they are.</summary>
    public Interceptors HandOver() => this with { Handed = this };

    /// <summary>For another workflow whose events reach these observers only wrapped, and so as other events.</summary>
    public Interceptors HandOverMiddleware() => (this with { Observers = [] }).HandOver();

    private static List<ModelMiddleware> Join(IReadOnlyList<ModelMiddleware> outer, IEnumerable<ModelMiddleware> inner)
    {
        List<ModelMiddleware> chain = [.. outer];
        foreach (ModelMiddleware middleware in inner)
        {
            Append(chain, middleware);
        }

        return chain;
    }

    // Twice in one chain, a cap would wait for itself and a budget would charge double.
    private static void Append(List<ModelMiddleware> chain, ModelMiddleware middleware)
    {
        for (int i = 0; i < chain.Count; i++)
        {
            if (chain[i].Target is IRequestMeter outer
                && middleware.Target is IRequestMeter inner
                && outer.TryMerge(inner) is { } merged)
            {
                chain[i] = merged;
                return;
            }
        }

        chain.Add(middleware);
    }

    private static IEnumerable<T> Without<T>(IReadOnlyList<T>? handed, IReadOnlyList<T> listed) =>
        handed is null ? listed : listed.Where(each => !handed.Contains(each));
}
