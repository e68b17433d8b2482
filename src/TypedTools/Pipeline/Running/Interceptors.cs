namespace TypedTools;

/// <summary>The middleware and observers in force, outermost first.</summary>
/// <remarks>
/// A handoff's target or a sub-agent runs inside its caller's scopes. It may list what they list, or be one of them.
/// Such middleware moves to the later place, so that it applies once and still follows what is listed before it there.
/// </remarks>
internal sealed record Interceptors
{
    public static Interceptors None { get; } = new();

    public IReadOnlyList<ModelMiddleware> Model { get; private init; } = [];

    public IReadOnlyList<ToolMiddleware> Tool { get; private init; } = [];

    private IReadOnlyList<Action<RunEvent>> Observers { get; init; } = [];

    // How many at the start of each list came from the workflows around the current one.
    private int CallersModel { get; init; }

    private int CallersTool { get; init; }

    private int CallersObservers { get; init; }

    /// <summary>Returns the observer, or null if a caller's scope shows it these events already.</summary>
    public Action<RunEvent>? IfNew(Action<RunEvent>? observer) =>
        observer is not null && Observers.Take(CallersObservers).Contains(observer) ? null : observer;

    public Interceptors Add(
        IReadOnlyList<ModelMiddleware> model,
        IReadOnlyList<ToolMiddleware> tool,
        Action<RunEvent>? observer)
    {
        if (model.Count == 0 && tool.Count == 0 && observer is null)
        {
            return this;
        }

        ModelMiddleware[] keptModel = NotListedAgain(Model.Take(CallersModel), model);
        ToolMiddleware[] keptTool = NotListedAgain(Tool.Take(CallersTool), tool);
        return this with
        {
            Model = [.. keptModel, .. Model.Skip(CallersModel), .. model],
            Tool = [.. keptTool, .. Tool.Skip(CallersTool), .. tool],
            Observers = observer is null ? Observers : [.. Observers, observer],
            CallersModel = keptModel.Length,
            CallersTool = keptTool.Length,
        };
    }

    /// <summary>Makes all that is in force the caller's.</summary>
    public Interceptors ForAnotherWorkflow() => this with
    {
        CallersModel = Model.Count,
        CallersTool = Tool.Count,
        CallersObservers = Observers.Count,
    };

    /// <summary>A sub-agent's events reach its caller's observers only wrapped, and so as other events.</summary>
    public Interceptors ForAgent() => ForAnotherWorkflow() with { Observers = [], CallersObservers = 0 };

    private static T[] NotListedAgain<T>(IEnumerable<T> callers, IReadOnlyList<T> listed) =>
        [.. callers.Where(each => !listed.Contains(each))];
}
