using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;

namespace TypedTools.Mcp;

/// <summary>Our end of a server's standard input. However busy a server is, it holds the other end.</summary>
internal sealed class ServerInput
{
    // The flags of poll(2). Linux reports a pipe without readers as an error, and macOS as a hang-up.
    private const short Writable = 0x04;
    private const short Error = 0x08;
    private const short HangUp = 0x10;

    private readonly Stream? _stream;
    private readonly SafeHandle? _unixPipe;

    public ServerInput(Process server)
    {
        try
        {
            _stream = server.StandardInput.BaseStream;
            if (!OperatingSystem.IsWindows() && _stream is PipeStream pipe)
            {
                _unixPipe = pipe.SafePipeHandle;
            }
        }
        catch (InvalidOperationException)
        {
            // The SDK has already disposed of the process.
        }
    }

    /// <summary>Whether this side has closed it, to ask the server to exit.</summary>
    public bool IsClosed => _stream is not { CanWrite: true } || _unixPipe is { IsClosed: true };

    public void Close() => _stream?.Dispose();

    /// <summary>Whether it is certain that no process can read it any more.</summary>
    public bool HasLostItsReaders()
    {
        if (_unixPipe is null)
        {
            return false;
        }

        var request = new PollRequest { Descriptor = (int)_unixPipe.DangerousGetHandle() };
        int ready = Poll(ref request, count: 1, timeout: 0);
        bool isBroken = ready > 0 && (request.Found & (Error | HangUp)) != 0;

        // Once the pipe is closed, its descriptor may be another file's.
        return isBroken && !IsClosed;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int timeout);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest()
    {
        public int Descriptor;
        public short Wanted = Writable;
        public short Found;
    }
}
