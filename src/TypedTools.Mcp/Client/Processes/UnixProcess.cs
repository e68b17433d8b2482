namespace TypedTools.Mcp;

/// <summary>Ids are reused, but not within one instant.</summary>
internal readonly record struct ProcessIdentity(int Id, string StartTime);

/// <summary>A running process. Only <c>ps</c> gives <paramref name="CommandAndEnvironment"/>.</summary>
internal sealed record UnixProcess(ProcessIdentity Identity, int ParentId, string? CommandAndEnvironment = null)
{
    public int Id => Identity.Id;
}
