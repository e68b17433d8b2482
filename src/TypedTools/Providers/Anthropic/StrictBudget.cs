namespace TypedTools.Providers;

/// <summary>Anthropic's limits on the strict schemas of one request.</summary>
internal sealed class StrictBudget
{
    // One object with all 24 optional properties is "too complex", although it is within the limits.
    private const int MostOptionalsInOne = 12;

    private int _schemas = 20;
    private int _optionals = 24;
    private int _unions = 16;

    public bool TryTake(SchemaForm form)
    {
        if (!form.IsStrict || _schemas == 0 || form.Optionals > Math.Min(_optionals, MostOptionalsInOne) || form.Unions > _unions)
        {
            return false;
        }

        _schemas--;
        _optionals -= form.Optionals;
        _unions -= form.Unions;
        return true;
    }
}
