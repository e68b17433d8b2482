using System.Runtime.InteropServices;

namespace TypedTools.Mcp;

/// <summary>
/// Unix forgets where a process came from once its parent exits. Such an orphan is known by having been seen earlier,
/// or by what it inherited: a variable that only this server was given, or one of the server's pipes.
/// </summary>
internal sealed class UnixFamily : IProcessFamily
{
    private const int InitId = 1;
    private const int SigKill = 9;
    private const int SigTerm = 15;
    private const int PollsPerSignal = 40;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    private readonly Lock _gate = new();
    private readonly HashSet<ProcessIdentity> _known = [];
    private readonly string _mark;
    private readonly string[] _pipes = [];

    public UnixFamily(int? serverId, string mark)
    {
        _mark = mark;
        if (serverId is { } id && ProcessTable.Find(id) is { } server && server.ParentId == Environment.ProcessId)
        {
            _known.Add(server.Identity);

            // A pipe that the server inherited from this process is held by strangers too.
            _pipes = [.. ProcessTable.OutputPipesOf(id).Except(ProcessTable.OutputPipesOf(Environment.ProcessId))];
        }
    }

    public void NoteMembers() => UpdateMembers();

    public async Task EndAsync()
    {
        await SignalAllAsync(SigTerm).ConfigureAwait(false);
        await SignalAllAsync(SigKill).ConfigureAwait(false);
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int processId, int signal);

    // An orphan passes to init, or to one of this process's ancestors that has asked for that.
    private static HashSet<int> AdoptersIn(List<UnixProcess> table)
    {
        HashSet<int> adopters = [InitId];
        UnixProcess? ancestor = table.Find(process => process.Id == Environment.ProcessId);
        while (ancestor is not null && !adopters.Contains(ancestor.ParentId))
        {
            int parentId = ancestor.ParentId;
            adopters.Add(parentId);
            ancestor = table.Find(process => process.Id == parentId);
        }

        return adopters;
    }

    private static HashSet<ProcessIdentity> WithDescendants(IEnumerable<UnixProcess> roots, List<UnixProcess> table)
    {
        ILookup<int, UnixProcess> childrenOf = table.ToLookup(process => process.ParentId);
        HashSet<ProcessIdentity> family = [];
        Queue<UnixProcess> waiting = new(roots);
        while (waiting.TryDequeue(out UnixProcess? process))
        {
            bool isNew = family.Add(process.Identity);
            if (!isNew)
            {
                continue;
            }

            foreach (UnixProcess child in childrenOf[process.Id])
            {
                waiting.Enqueue(child);
            }
        }

        return family;
    }

    // It looks again each time, since a member may start another before it ends.
    private async Task SignalAllAsync(int signal)
    {
        HashSet<ProcessIdentity> tried = [];
        HashSet<ProcessIdentity> reached = [];
        for (int poll = 0; poll < PollsPerSignal; poll++)
        {
            HashSet<ProcessIdentity> running = UpdateMembers();
            ProcessIdentity[] newcomers = [.. running.Except(tried)];
            tried.UnionWith(newcomers);
            foreach (ProcessIdentity member in newcomers)
            {
                int status = SendSignal(member.Id, signal);
                if (status == 0)
                {
                    reached.Add(member);
                }
            }

            // One that runs as another user cannot be reached, and is not waited for.
            if (!running.Overlaps(reached))
            {
                return;
            }

            await Task.Delay(PollInterval).ConfigureAwait(false);
        }
    }

    /// <summary>Adds the members that are running to those that are known, and returns them.</summary>
    private HashSet<ProcessIdentity> UpdateMembers()
    {
        List<UnixProcess> table = ProcessTable.ReadAll();
        lock (_gate)
        {
            HashSet<ProcessIdentity> running = MembersIn(table);
            _known.UnionWith(running);
            return running;
        }
    }

    private HashSet<ProcessIdentity> MembersIn(List<UnixProcess> table)
    {
        HashSet<int> adopters = AdoptersIn(table);
        List<UnixProcess> roots = table.FindAll(process => IsKnown(process) || IsOrphan(process, adopters));
        return WithDescendants(roots, table);
    }

    private bool IsKnown(UnixProcess process) => _known.Contains(process.Identity);

    private bool IsOrphan(UnixProcess process, HashSet<int> adopters)
    {
        if (!adopters.Contains(process.ParentId) || process.Id == Environment.ProcessId)
        {
            return false;
        }

        return ProcessTable.HasVariable(process, _mark) || ProcessTable.OutputPipesOf(process.Id).Any(_pipes.Contains);
    }
}
