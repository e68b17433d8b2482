namespace TypedTools.Tests.Threads;

public class MemoryThreadTests : ChatThreadRules
{
    protected override IThreadCatalog Store { get; } = new MemoryThreadStore();
}
