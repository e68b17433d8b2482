using Microsoft.AspNetCore.Http;

namespace TypedTools.AspNetCore;

/// <summary>Who owns threads, and how the chat endpoints behave.</summary>
public sealed record ChatEndpointOptions
{
    /// <summary>
    /// Says who the caller is. Each owner has threads of their own, and is the run's <see cref="RunOptions.UserId"/>.
    /// Null or empty is answered with 401.
    /// </summary>
    public required Func<HttpContext, string?> Owner
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value);
            field = value;
        }
    }

    /// <summary>What the endpoints speak.</summary>
    public ChatProtocol Protocol
    {
        get;
        init
        {
            if (!Enum.IsDefined(value))
            {
                throw new ArgumentOutOfRangeException(nameof(value));
            }

            field = value;
        }
    }

    /// <summary>Changes the options of one request's run.</summary>
    public Func<HttpContext, RunOptions, RunOptions>? ConfigureRun { get; init; }

    /// <summary>How turns on one thread wait for each other.</summary>
    public ChatThreadOptions? Threads { get; init; }

    /// <summary>The largest request body, attachments in base64 included. The default is 16 MB.</summary>
    public int MaxRequestBytes
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            field = value;
        }
    } = 16 * 1024 * 1024;

    /// <summary>
    /// How often a stream carries a comment, so that a proxy does not close it while a tool or a model is silent.
    /// The default is 15 seconds.
    /// </summary>
    public TimeSpan KeepAlive
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, TimeSpan.FromMilliseconds(1));
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, TimeSpan.FromDays(1));
            field = value;
        }
    } = TimeSpan.FromSeconds(15);
}
