using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace TypedTools.Mcp;

/// <summary>Windows keeps track by itself: whatever a process in a job starts is in that job too.</summary>
internal sealed class WindowsJob : IProcessFamily
{
    private const string Kernel = "kernel32.dll";
    private const int ExtendedLimitInformation = 9;
    private const uint KillOnJobClose = 0x2000;

    // JOBOBJECT_EXTENDED_LIMIT_INFORMATION in 32-bit words. Its flags follow two 64-bit times.
    private const int LimitWordsOn32Bits = 28;
    private const int LimitWordsOn64Bits = 36;
    private const int LimitFlagsWord = 4;

    private readonly nint _job = CreateJobObjectW(attributes: 0, name: 0);

    public WindowsJob(Process server)
    {
        EndWithThisProcess(_job);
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

    // Windows closes the job's handle however this process ends.
    private static void EndWithThisProcess(nint job)
    {
        uint[] limits = new uint[Environment.Is64BitProcess ? LimitWordsOn64Bits : LimitWordsOn32Bits];
        limits[LimitFlagsWord] = KillOnJobClose;
        _ = SetInformationJobObject(job, ExtendedLimitInformation, limits, limits.Length * sizeof(uint));
    }

    [DllImport(Kernel)]
    private static extern int SetInformationJobObject(nint job, int informationClass, uint[] information, int length);

    [DllImport(Kernel)]
    private static extern nint CreateJobObjectW(nint attributes, nint name);

    [DllImport(Kernel)]
    private static extern int AssignProcessToJobObject(nint job, SafeHandle process);

    [DllImport(Kernel)]
    private static extern int TerminateJobObject(nint job, uint exitCode);

    [DllImport(Kernel)]
    private static extern int CloseHandle(nint handle);
}
