namespace TypedTools;

/// <summary>The halves of <c>provider/model</c>.</summary>
internal static class ModelNames
{
    public static string Provider(string name) => name.IndexOf('/', StringComparison.Ordinal) is int slash and >= 0 ? name[..slash] : name;

    public static string Model(string name) => name[(name.IndexOf('/', StringComparison.Ordinal) + 1)..];

    /// <summary>The name of a model that is about to be priced or capped, which must be one model.</summary>
    public static string OfSingle(IChatModel model) => model.Name.Contains(FailoverModel.NameSeparator, StringComparison.Ordinal)
        ? throw new InvalidOperationException(
            $"Prices, budgets and caps apply to one model, but '{model.Name}' is a failover between several. "
            + "Give the FailoverModel to Model(...) as it is, not inside another model, so that the run's middleware wraps each candidate.")
        : model.Name;
}
