using System.Collections.Concurrent;
using System.Text.Json;

namespace TypedTools.Web.Tests;

public sealed class KillTests(ITestOutputHelper output) : WebChatTests
{
    private const int Kills = 100, Customers = 8;

    private readonly WebChatProcess[] _replicas = new WebChatProcess[2];
    private readonly ConcurrentDictionary<WebChatProcess, TaskCompletionSource> _approving = new();
    private readonly ConcurrentQueue<string> _acknowledged = new();
    private volatile bool _over;
    private int _orders, _broken;

    [Fact]
    public async Task A_hundred_kills_lose_no_acknowledged_message_and_repeat_no_tool()
    {
        using var postgres = new PostgresBackend();
        string[] settings = [$"--Store=postgres:{postgres.ConnectionString}", "--Lease=00:00:00.4"];
        Task customers = Task.CompletedTask;
        try
        {
            _replicas[0] = await StartAsync(settings);
            _replicas[1] = await StartAsync(settings);
            customers = Task.WhenAll(Enumerable.Range(0, Customers).Select(customer => Task.Run(() => ShopAsync($"t{customer}", new Random(customer)))));
            var random = new Random(1);
            for (int kill = 0; kill < Kills; kill++)
            {
                // Each victim is at work first, so that a slow machine does not make the kills harmless.
                int victim = random.Next(2);
                await await Task.WhenAny(Approving(_replicas[victim]).Task, customers).WaitAsync(TimeSpan.FromMinutes(1));
                await Task.Delay(random.Next(80));
                await _replicas[victim].DisposeAsync();
                _replicas[victim] = await StartAsync(settings);
            }

            _over = true;
            await customers;
            await CheckAsync(new ChatClient(_replicas[0].Address, "ada"));
        }
        finally
        {
            _over = true;
            await Task.WhenAll(_replicas.OfType<WebChatProcess>().Select(replica => replica.DisposeAsync().AsTask()));
            await customers.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }
    }

    private TaskCompletionSource Approving(WebChatProcess replica) => _approving.GetOrAdd(replica, _ => new(TaskCreationOptions.RunContinuationsAsynchronously));

    private async Task ShopAsync(string thread, Random random)
    {
        while (!_over)
        {
            string text = $"Refund order {Interlocked.Increment(ref _orders)}";
            var events = await TryAsync(_replicas[random.Next(2)], client => client.PostAsync($"{thread}/messages", new { text }), _ => _acknowledged.Enqueue(text));
            if (events is [.., var last] && last.Text("type") == "done")
            {
                // An anxious customer: the same approval goes to both replicas at once, and then again.
                for (int round = 0; round < 2; round++)
                {
                    await Task.WhenAll(_replicas.Select(replica => TryAsync(replica, client => client.PostDecisionAsync(thread, events.PendingId()), at => Approving(at).TrySetResult())));
                }
            }
        }
    }

    private async Task<List<JsonElement>> TryAsync(WebChatProcess replica, Func<ChatClient, Task<HttpResponseMessage>> post, Action<WebChatProcess> accepted)
    {
        bool began = false;
        try
        {
            // A dead replica's port may be someone else's by now.
            using HttpResponseMessage response = replica.Process.HasExited ? throw new IOException() : await post(new ChatClient(replica.Address, "ada"));
            if ((int)response.StatusCode == 409)
            {
                return [];
            }

            Assert.True(response.IsSuccessStatusCode, $"{response.StatusCode}\n{replica.Output}");
            began = true;
            accepted(replica);
            return await ChatClient.EventsOf(response).ToListAsync();
        }
        catch (Exception failure) when (failure is HttpRequestException or IOException or System.Net.Sockets.SocketException)
        {
            Interlocked.Add(ref _broken, began ? 1 : 0);
            await Task.Delay(20);
            return [];
        }
    }

    private async Task CheckAsync(ChatClient client)
    {
        List<JsonElement> parts = [];
        for (int customer = 0; customer < Customers; customer++)
        {
            Assert.Equal("That comes to 2.", (await client.SendAsync($"t{customer}", "1 + 1")).Answer());
            JsonElement[] thread = (await client.GetAsync($"t{customer}")).Parts();
            Assert.Equal(thread.Of("tool-call").Select(call => call.Text("id")), thread.Of("tool-result").Select(result => result.Text("id")));
            parts.AddRange(thread);
        }

        ILookup<string, JsonElement> stored = parts.Of("text").ToLookup(part => part.Text("text"));
        Assert.All(_acknowledged, text => Assert.Single(stored[text]));
        string[] refunds = Refunds;
        Assert.Distinct(refunds);

        // The thread never misleads: a success did happen, and a call that "was not run" did not.
        int interrupted = 0;
        foreach ((JsonElement call, JsonElement result) in parts.Of("tool-call").Zip(parts.Of("tool-result")).Where(pair => pair.First.Text("name") == "refund_order"))
        {
            bool unknown = result.Text("text").Contains("interrupted");
            interrupted += unknown ? 1 : 0;
            Assert.True(unknown || refunds.Contains(call.GetProperty("arguments").Text("order")) != result.GetProperty("isError").GetBoolean(), $"{call} {result}");
        }

        output.WriteLine($"{_acknowledged.Count} acknowledged messages, {refunds.Length} refunds, {_broken} streams cut, {interrupted} calls interrupted.");
        Assert.True(_broken > 0 && interrupted > 0, "No kill hit a running tool, so the test showed nothing.");
    }
}
