namespace TypedTools;

/// <summary>Whether a run or a sub-agent has decided, started or finished a call. Until then, one that was resumed and fails is still paused as it was.</summary>
internal sealed class ActMark(ActMark? caller)
{
    public bool IsSet { get; private set; }

    public void Set()
    {
        IsSet = true;
        caller?.Set();
    }
}
