using System.Diagnostics;
using System.Runtime.CompilerServices;
using ModelContextProtocol.Client;
using ModelContextProtocol.Protocol;

namespace TypedTools.Mcp;

/// <summary>
/// The SDK shows neither a stdio transport's options nor its process while that runs, so two private fields are read.
/// A release of the SDK without them still connects, and is left to end its servers by itself.
/// </summary>
internal static class StdioInternals
{
    private const string SessionType = "ModelContextProtocol.Client.StdioClientSessionTransport";

    /// <summary>Returns a copy of the transport whose server has one more environment variable.</summary>
    public static StdioClientTransport WithVariable(StdioClientTransport transport, string name)
    {
        try
        {
            // Copies, because the application may start other servers from the same options.
            var options = (StdioClientTransportOptions)Clone(OptionsOf(transport));
            options.EnvironmentVariables = options.EnvironmentVariables?.ToDictionary() ?? [];
            options.EnvironmentVariables[name] = "1";

            var copy = (StdioClientTransport)Clone(transport);
            OptionsOf(copy) = options;
            return copy;
        }
        catch (MissingMemberException)
        {
            return transport;
        }
    }

    /// <summary>Returns null for a session of any other kind.</summary>
    public static Process? FindProcess(ITransport session)
    {
        try
        {
            return session.GetType().FullName == SessionType ? ProcessOf(session) : null;
        }
        catch (MissingMemberException)
        {
            return null;
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    private static extern object Clone(object original);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_options")]
    private static extern ref StdioClientTransportOptions OptionsOf(StdioClientTransport transport);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_process")]
    private static extern ref Process ProcessOf(
        [UnsafeAccessorType(SessionType + ", ModelContextProtocol.Core")] object session);
}
