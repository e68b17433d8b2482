namespace TypedTools.Providers;

/// <summary>Anthropic's limits on the strict schemas of one request.</summary>
internal sealed class StrictBudget
{
    // One object with all 24 optional properties is "too complex", although it is within the limits.
    private const int MostOptionalsInOne = 12;

    private int _schemasLeft = 20;
    private int _optionalsLeft = 24;
    private int _unionsLeft = 16;

    public bool Allows(SchemaForm form) =>
        form.IsStrict
        && _schemasLeft > 0
        && form.Optionals <= Math.Min(_optionalsLeft, MostOptionalsInOne)
        && form.Unions <= _unionsLeft;

    public bool TryTake(SchemaForm form)
    {
        if (!Allows(form))
        {
            return false;
        }

        _schemasLeft--;
        _optionalsLeft -= form.Optionals;
        _unionsLeft -= form.Unions;
        return true;
    }
}
