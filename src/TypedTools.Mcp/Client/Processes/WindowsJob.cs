using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace TypedTools.Mcp;

/// <summary>Windows keeps track by itself: whatever a process in a job starts is in that job too.</summary>
internal sealed class WindowsJob : IProcessFamily
{
    private const string Kernel = "kernel32.dll";

    private readonly nint _job = CreateJobObjectW(attributes: 0, name: 0);

    public WindowsJob(Process server)
    {
        try
        {
            // If this is refused the job stays empty, and the server works all the same.
            _ = AssignProcessToJobObject(_job, server.SafeHandle);
        }
        catch (Exception failure) when (failure is InvalidOperationException or Win32Exception)
        {
            // The server has already exited.
        }
    }

    public void NoteMembers()
    {
    }

    public Task EndAsync()
    {
        _ = TerminateJobObject(_job, exitCode: 1);
        _ = CloseHandle(_job);
        return Task.CompletedTask;
    }

    [DllImport(Kernel)]
    private static extern nint CreateJobObjectW(nint attributes, nint name);

    [DllImport(Kernel)]
    private static extern int AssignProcessToJobObject(nint job, SafeHandle process);

    [DllImport(Kernel)]
    private static extern int TerminateJobObject(nint job, uint exitCode);

    [DllImport(Kernel)]
    private static extern int CloseHandle(nint handle);
}
