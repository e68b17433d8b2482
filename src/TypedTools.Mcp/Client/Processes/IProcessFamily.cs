namespace TypedTools.Mcp;

/// <summary>A server's process and all that descend from it, even those whose parents have exited.</summary>
internal interface IProcessFamily
{
    /// <summary>Notes the members that are running, so that they are still known when their parents are gone.</summary>
    void NoteMembers();

    /// <summary>Ends every member. It is called once.</summary>
    Task EndAsync();
}
