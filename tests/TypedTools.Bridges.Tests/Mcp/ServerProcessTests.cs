using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using ModelContextProtocol.Client;
using ModelContextProtocol.Protocol;

namespace TypedTools.Bridges.Tests;

/// <summary>Each script notes the id of the child that it leaves in the file <c>$CHILDREN</c>.</summary>
public sealed class ServerProcessTests : IDisposable
{
    private const string Note = " echo $! >> $CHILDREN; ";
    private const string Child = "sleep 987 &" + Note;
    private const string QuietChild = "sleep 987 >/dev/null 2>&1 &" + Note;
    private const string BareChild = "env -i sleep 987 &" + Note;
    private const string QuietBareChild = "env -i sleep 987 >/dev/null 2>&1 &" + Note;
    private const string Server = "exec \"$0\" \"$1\"";

    private readonly string _children = Path.GetTempFileName();

    public ServerProcessTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "The scripts need Linux.");

    private int[] Children => [.. File.ReadAllLines(_children).Select(line => int.Parse(line, CultureInfo.InvariantCulture))];

    public void Dispose()
    {
        foreach (int id in Children.Where(IsSleeping))
        {
            using var child = Process.GetProcessById(id);
            child.Kill();
        }

        File.Delete(_children);
    }

    [Theory]
    [InlineData(Child + QuietChild + BareChild + QuietBareChild + Server)]
    [InlineData("(" + QuietChild + BareChild + "setsid " + QuietChild + ");" + Server)]
    [InlineData("(" + QuietBareChild + "wait) >/dev/null 2>&1 & \"$0\" \"$1\"; true")]
    [InlineData("(trap '' TERM; exec sleep 987) &" + Note + Server)]
    public async Task Disposing_leaves_nothing_that_the_server_or_its_wrapper_started(string script)
    {
        McpConnection connection = await ConnectAsync(Options(script));
        await UntilAsync(() => Children.Length > 0 && Children.All(IsSleeping));

        // Sooner than the transport gives up on the pipes that the children hold.
        await connection.DisposeAsync().AsTask().WaitAsync(Patience / 2);

        Assert.DoesNotContain(Children, IsSleeping);
    }

    [Fact]
    public async Task A_server_that_is_slow_to_exit_keeps_its_whole_shutdown_time()
    {
        await (await ConnectAsync(Options("\"$0\" \"$1\"; sleep 3; echo 0 >> $CHILDREN"))).DisposeAsync();

        Assert.Equal([0], Children);
    }

    [Fact]
    public async Task A_child_gets_the_chance_to_clean_up()
    {
        McpConnection connection = await ConnectAsync(Options("(trap 'echo 0 >> $CHILDREN; exit' TERM; " + Child + "wait) & " + Server));
        await UntilAsync(() => Children.Length > 0);

        await connection.DisposeAsync();

        Assert.Contains(0, Children);
    }

    [Theory]
    [InlineData(Server, Child + BareChild)]
    [InlineData(Server, QuietChild)]
    [InlineData("\"$0\" \"$1\"; exit 0", Child)]
    public async Task A_crash_ends_the_children_of_earlier_calls_and_the_next_call_gets_a_new_server(string wrapper, string script)
    {
        await using McpConnection connection = await ConnectAsync(Options(wrapper));
        await connection.Tools["p_shell"].CallAsync(JsonSerializer.Serialize(new { script }));
        await UntilAsync(() => Children.Length > 0 && Children.All(IsSleeping));
        using var server = Process.GetProcessById(int.Parse((await connection.Tools["p_pid"].CallAsync()).Text, CultureInfo.InvariantCulture));

        server.Kill();

        await UntilAsync(() => !Children.Any(IsSleeping) && !connection.IsConnected);
        Assert.False((await connection.Tools["p_pid"].CallAsync()).IsError);
    }

    [Fact]
    public async Task A_reconnect_ends_the_old_servers_children_and_no_others()
    {
        StdioClientTransportOptions shared = Options(QuietChild + Server);
        await using McpConnection first = await ConnectAsync(shared);
        await using McpConnection second = await ConnectAsync(shared);
        using Process stranger = Programs.Start("sh", "-c", "sleep 987 >/dev/null 2>&1 & echo $! >> $0", _children);
        await stranger.WaitForExitAsync();

        await first.ReconnectAsync();

        Assert.Equal([false, true, true, true], Children.Select(IsSleeping));
        Assert.Equal(["CHILDREN"], shared.EnvironmentVariables.Keys);
    }

    [Theory]
    [InlineData(QuietChild + "exit 0")]
    [InlineData(Child + "exit 1")]
    public async Task A_server_that_fails_to_start_leaves_nothing(string script)
    {
        await Assert.ThrowsAsync<IOException>(() => ConnectAsync(Options(script)).WaitAsync(Patience / 2));

        Assert.False(IsSleeping(Assert.Single(Children)));
    }

    [Fact]
    public async Task A_cancelled_connect_leaves_nothing()
    {
        using var stop = new CancellationTokenSource();
        Task connecting = ConnectAsync(Options(QuietChild + "cat >/dev/null"), stop.Token);
        await UntilAsync(() => Children.Any(IsSleeping));

        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => connecting);
        Assert.DoesNotContain(Children, IsSleeping);
    }

    [Fact]
    public async Task A_server_whose_launcher_has_exited_keeps_working_until_it_is_disposed()
    {
        StdioClientTransportOptions launcher = Options("exec 3<&0; \"$0\" \"$1\" <&3 & " + QuietChild);
        launcher.ShutdownTimeout = TimeSpan.FromSeconds(1);
        McpConnection connection = await ConnectAsync(launcher);
        string server = (await connection.Tools["p_pid"].CallAsync()).Text;

        await connection.GetToolsAsync();
        Assert.Equal(server, (await connection.Tools["p_pid"].CallAsync()).Text);
        await connection.DisposeAsync();

        Assert.False(IsSleeping(Assert.Single(Children)));
    }

    [Fact]
    public async Task A_server_that_is_busy_when_its_launcher_exits_finishes_its_call()
    {
        // The launcher exits once the call has begun, and the call stops the whole server for a while.
        const string Launcher = "exec 3<&0; \"$0\" \"$1\" <&3 & until [ -s $CHILDREN ]; do sleep 0.1; done";
        const string Busy = "kill -STOP $PPID; echo 0 >> $CHILDREN; sleep 4; kill -CONT $PPID";
        await using McpConnection connection = await ConnectAsync(Options(Launcher));

        ToolResult result = await connection.Tools["p_shell"].CallAsync(JsonSerializer.Serialize(new { script = Busy }));

        Assert.False(result.IsError, result.Text);
    }

    [Fact]
    public async Task The_crash_of_a_launched_server_ends_its_call_and_its_children()
    {
        await using McpConnection connection = await ConnectAsync(Options("exec 3<&0; \"$0\" \"$1\" <&3 3<&- &"));

        ToolResult result = await connection.Tools["p_shell"].CallAsync(JsonSerializer.Serialize(new { script = Child + "kill -KILL $PPID" }));

        Assert.Contains("outcome is unknown", result.Text);
        await UntilAsync(() => !IsSleeping(Assert.Single(Children)));
    }

    [Fact]
    public async Task A_launched_server_sees_its_input_end_and_can_finish_its_work()
    {
        McpConnection connection = await ConnectAsync(Options("exec 3<&0; (\"$0\" \"$1\"; echo 0 >> $CHILDREN) <&3 &"));

        await connection.DisposeAsync().AsTask().WaitAsync(Patience / 2);

        Assert.Equal([0], Children);
    }

    [Fact]
    public async Task Children_that_are_to_be_kept_outlive_a_reconnect_and_disposal()
    {
        StdioClientTransportOptions start = Options(QuietChild + "setsid " + QuietChild + Server);
        McpConnection connection = await McpConnection.ConnectAsync("p", () => new StdioClientTransport(start), Patient with { KeepChildProcesses = true });

        await connection.ReconnectAsync();
        await connection.DisposeAsync();

        Assert.Equal([true, true, true, true], Children.Select(IsSleeping));
    }

    [Fact]
    public async Task An_application_that_exits_without_disposing_lets_its_server_finish_and_leaves_nothing()
    {
        string script = $"CHILDREN={_children}; " + QuietChild + "setsid " + QuietChild + "\"$0\" \"$1\"; echo 0 >> $CHILDREN";
        using Process application = Programs.Start(Programs.Dotnet, Programs.StdioServer, "abandon", "sh", "-c", script, Programs.Dotnet, Programs.StdioServer);

        await application.WaitForExitAsync().WaitAsync(Patience);

        Assert.Equal((0, 3), (application.ExitCode, Children.Length));
        Assert.DoesNotContain(Children, IsSleeping);
    }

    [Fact]
    public async Task A_transport_that_wraps_stdio_leaves_no_child_that_is_known_by_its_parent_or_its_output()
    {
        StdioClientTransportOptions start = Options(QuietChild + "(" + Child + ");" + Server);
        McpConnection connection = await McpConnection.ConnectAsync("p", () => new Wrapper(new StdioClientTransport(start)), Patient);
        await UntilAsync(() => Children.All(IsSleeping));

        await connection.DisposeAsync();

        Assert.Equal([false, false], Children.Select(IsSleeping));
    }

    // A process that has ended has no command line, even before it is reaped.
    private static bool IsSleeping(int id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/cmdline") == "sleep\0987\0";
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static Task<McpConnection> ConnectAsync(StdioClientTransportOptions options, CancellationToken cancellation = default) =>
        McpConnection.ConnectAsync("p", () => new StdioClientTransport(options), Patient, cancellation);

    private StdioClientTransportOptions Options(string script) => new()
    {
        Command = "sh",
        Arguments = ["-c", script, Programs.Dotnet, Programs.StdioServer],
        EnvironmentVariables = new Dictionary<string, string> { ["CHILDREN"] = _children },
        ShutdownTimeout = Patience,
    };

    private sealed class Wrapper(IClientTransport inner) : IClientTransport
    {
        public string Name => inner.Name;

        public Task<ITransport> ConnectAsync(CancellationToken cancellationToken = default) => inner.ConnectAsync(cancellationToken);
    }
}
