using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.DependencyInjection;

namespace TypedTools.Mcp;

/// <summary>Signs tickets for one call by one caller, and accepts each once, within its lifetime.</summary>
internal sealed class TicketSigner
{
    private const string Approved = "approved";
    private const string Asked = "asked";
    private const char Separator = '.';

    private readonly byte[] _subject;
    private readonly TimeSpan _lifetime;
    private readonly TimeProvider _time;
    private readonly TicketLedger _ledger;
    private readonly ReadOnlyMemory<byte> _key;

    /// <summary>The <paramref name="subject"/> identifies the call and its caller, and has a fixed length.</summary>
    public TicketSigner(byte[] subject, McpServingOptions options, IServiceProvider? services)
    {
        _subject = subject;
        _lifetime = options.ApprovalLifetime;
        _time = services?.GetService<TimeProvider>() ?? TimeProvider.System;
        _ledger = services?.GetService<TicketLedger>() ?? TicketLedger.OfProcess;
        _key = options.ApprovalKey.IsEmpty ? _ledger.DefaultKey : options.ApprovalKey;
    }

    // Keeps a key that also signs something else from vouching for that.
    private static ReadOnlySpan<byte> Purpose => "typedtools.approval.v1"u8;

    public string Sign(Ticket ticket)
    {
        long expiry = _time.GetUtcNow().ToUnixTimeMilliseconds() + (long)_lifetime.TotalMilliseconds;
        string body = string.Join(
            Separator,
            ticket.IsApproved ? Approved : Asked,
            Guid.NewGuid().ToString("N"),
            expiry.ToString(CultureInfo.InvariantCulture),
            Base64Url.EncodeToString(Encoding.UTF8.GetBytes(ticket.ToolState)));
        return body + Separator + SignatureOf(body);
    }

    /// <summary>Returns the tickets that are genuine, in time and unspent, and spends them.</summary>
    public List<Ticket> Redeem(string[] signedTickets)
    {
        List<Ticket> redeemed = [];
        foreach (string signed in signedTickets.Where(IsGenuine))
        {
            if (signed.Split(Separator) is [string stage, string id, string expiry, string toolState, _])
            {
                bool wasValid = _ledger.TrySpend(id, long.Parse(expiry, CultureInfo.InvariantCulture), _time);
                if (wasValid)
                {
                    string decodedState = Encoding.UTF8.GetString(Base64Url.DecodeFromChars(toolState));
                    redeemed.Add(new Ticket(IsApproved: stage == Approved, decodedState));
                }
            }
        }

        return redeemed;
    }

    private bool IsGenuine(string signed)
    {
        int bodyLength = signed.LastIndexOf(Separator);
        if (bodyLength < 0)
        {
            return false;
        }

        byte[] expected = Encoding.UTF8.GetBytes(SignatureOf(signed[..bodyLength]));
        byte[] given = Encoding.UTF8.GetBytes(signed[(bodyLength + 1)..]);
        return CryptographicOperations.FixedTimeEquals(expected, given);
    }

    private string SignatureOf(string body)
    {
        byte[] message = [.. Purpose, .. _subject, .. Encoding.UTF8.GetBytes(body)];
        return Base64Url.EncodeToString(HMACSHA256.HashData(_key.Span, message));
    }
}
