namespace TypedTools;

/// <summary>
/// Remembers what was derived from an immutable schema, such as a provider's form of it. Keys compare by reference.
/// </summary>
internal sealed class DerivedForms
{
    private volatile (object Key, object Form)[] _forms = [];

    public TForm GetOrAdd<TState, TForm>(object key, TState state, Func<TState, TForm> derive)
        where TForm : class
    {
        foreach ((object known, object form) in _forms)
        {
            if (ReferenceEquals(known, key))
            {
                return (TForm)form;
            }
        }

        // A race derives a form twice, which is harmless and cheaper than a lock.
        TForm derived = derive(state);
        _forms = [.. _forms, (key, derived)];
        return derived;
    }
}
