using System.Collections.Concurrent;
using System.Diagnostics;

namespace TypedTools.Web.Tests;

/// <summary>A WebChat program on a free loopback port.</summary>
internal sealed class WebChatProcess : IAsyncDisposable
{
    private const string Listening = "Now listening on: ";

    private readonly ConcurrentQueue<string> _output = new();
    private readonly TaskCompletionSource<Uri> _address = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private WebChatProcess(ProcessStartInfo start)
    {
        Process = Process.Start(start);
        Process.OutputDataReceived += Read;
        Process.ErrorDataReceived += Read;
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public Uri Address { get; private set; }

    public string Output => string.Join('\n', _output);

    public static async Task<WebChatProcess> StartAsync(string program, string folder, params string[] settings)
    {
        var start = new ProcessStartInfo(Path.GetFullPath(program), ["--urls=http://127.0.0.1:0", .. settings])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A developer's own keys must not turn a test into a paid call.
        foreach (string name in start.Environment.Keys.Where(name => name.EndsWith("_API_KEY", StringComparison.Ordinal) || name.StartsWith("TypedTools__", StringComparison.OrdinalIgnoreCase)).ToArray())
        {
            start.Environment.Remove(name);
        }

        var chat = new WebChatProcess(start);
        if (await Task.WhenAny(chat._address.Task, chat.Process.WaitForExitAsync(), Task.Delay(TimeSpan.FromMinutes(1))) != chat._address.Task)
        {
            await chat.DisposeAsync();
            throw new InvalidOperationException($"WebChat did not start.\n{chat.Output}");
        }

        chat.Address = await chat._address.Task;
        return chat;
    }

    /// <summary>Kills it, with no chance to clean up.</summary>
    public async ValueTask DisposeAsync()
    {
        Process.Kill();
        await Process.WaitForExitAsync();
    }

    private void Read(object sender, DataReceivedEventArgs line)
    {
        _output.Enqueue(line.Data);
        if (line.Data?.Split(Listening) is [_, string address])
        {
            _address.TrySetResult(new Uri(address));
        }
    }
}
