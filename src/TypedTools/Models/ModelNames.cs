namespace TypedTools;

/// <summary>The halves of <c>provider/model</c>.</summary>
internal static class ModelNames
{
    public static string Provider(string name)
    {
        int slash = name.IndexOf('/', StringComparison.Ordinal);
        return slash < 0 ? name : name[..slash];
    }

    public static string Model(string name)
    {
        int slash = name.IndexOf('/', StringComparison.Ordinal);
        return slash < 0 ? name : name[(slash + 1)..];
    }

    /// <summary>The name of a model that is about to be priced or capped, which must be one model.</summary>
    public static string OfSingle(IChatModel model)
    {
        if (model.Name.Contains(FailoverModel.NameSeparator, StringComparison.Ordinal))
        {
            throw new InvalidOperationException(
                $"Prices, budgets and caps apply to one model, but '{model.Name}' is a failover between several. "
                + "Give the FailoverModel to Model(...) as it is, not inside another model, "
                + "so that the run's middleware wraps each candidate.");
        }

        return model.Name;
    }
}
