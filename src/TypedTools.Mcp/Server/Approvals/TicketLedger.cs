using System.Security.Cryptography;

namespace TypedTools.Mcp;

/// <summary>
/// What a server remembers about approvals: its key, and the tickets that are spent and have not expired.
/// It belongs to the application, since a server without sessions may make its tools anew for each request.
/// </summary>
internal sealed class TicketLedger
{
    private readonly Lock _gate = new();
    private readonly HashSet<string> _spent = [];
    private readonly PriorityQueue<string, long> _spentByExpiry = new();

    /// <summary>The ledger of servers that have none among their services.</summary>
    public static TicketLedger OfProcess { get; } = new();

    public ReadOnlyMemory<byte> DefaultKey { get; } = RandomNumberGenerator.GetBytes(HMACSHA256.HashSizeInBytes);

    /// <summary>Fails if the ticket is spent, or its <paramref name="expiry"/> in Unix milliseconds is past.</summary>
    public bool TrySpend(string id, long expiry, TimeProvider time)
    {
        lock (_gate)
        {
            // Read under the lock, or one thread could forget a ticket that another still takes to be in time.
            long now = time.GetUtcNow().ToUnixTimeMilliseconds();
            ForgetExpired(now);
            if (expiry <= now || _spent.Contains(id))
            {
                return false;
            }

            _spent.Add(id);
            _spentByExpiry.Enqueue(id, expiry);
            return true;
        }
    }

    private void ForgetExpired(long now)
    {
        while (_spentByExpiry.TryPeek(out _, out long expiry) && expiry <= now)
        {
            string id = _spentByExpiry.Dequeue();
            _spent.Remove(id);
        }
    }
}
