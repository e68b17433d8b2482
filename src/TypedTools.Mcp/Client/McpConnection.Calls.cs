using System.Net;
using System.Text.Json;
using ModelContextProtocol;
using ModelContextProtocol.Protocol;

namespace TypedTools.Mcp;

// A failure here is an error result and never an exception, so that nothing retries a call that may have run.
public sealed partial class McpConnection
{
    private async ValueTask<ToolResult> CallAsync(
        string tool,
        ReadOnlyMemory<byte> arguments,
        ToolContext context,
        CancellationToken cancellationToken)
    {
        Dictionary<string, JsonElement> values = JsonBytes.SplitArgumentsOrRefuse(arguments);
        bool isRepeat = false;
        while (true)
        {
            if (!IsConnected || _error is not null)
            {
                await ConnectForCallAsync(cancellationToken).ConfigureAwait(false);
            }

            if (IsClosed || _session is not { IsOpen: true } session)
            {
                return ToolResult.FromError($"The {this} is not connected, so the tool did not run.");
            }

            bool hasSessionId = session.Client.SessionId is not null;
            try
            {
                CallToolResult answer = await session
                    .CallAsync(tool, values, context, cancellationToken)
                    .ConfigureAwait(false);
                return ResultReader.Read(answer);
            }
            catch (McpProtocolException refusal)
            {
                // Not sure enough to send the call again, but the next one checks the session first.
                if (session.MayBeForgotten(refusal))
                {
                    _error = refusal;
                }

                return ToolResult.FromError($"The {this} answered with an error: {refusal.Message}");
            }
            catch (Exception failure)
            {
                cancellationToken.ThrowIfCancellationRequested();
                _error = failure;
                _logger.CallFailed(Name, tool, failure);

                // The one safe repeat: a server that does not know the session turned the call away unread.
                HttpStatusCode? status = (failure as HttpRequestException)?.StatusCode;
                bool wasTurnedAway = hasSessionId && status == HttpStatusCode.NotFound;
                if (isRepeat || !wasTurnedAway)
                {
                    return UnknownOutcome(status);
                }

                isRepeat = true;
            }
        }
    }

    private ToolResult UnknownOutcome(HttpStatusCode? status)
    {
        int? code = (int?)status;
        string cause = code is null ? "" : $" (HTTP {code})";
        return ToolResult.FromError(
            $"The {this} gave no usable answer{cause}. "
            + "The outcome is unknown: the call may have run, and was not sent again.");
    }

    private async Task ConnectForCallAsync(CancellationToken cancellationToken)
    {
        // A session that looks open is worth a short check. Without one there is nothing to do but wait.
        if (IsConnected)
        {
            await ReadToolsAsync(cancellationToken).ConfigureAwait(false);
            if (IsConnected || _refresh.IsCompleted)
            {
                return;
            }
        }

        Task<Exception?> refresh = JoinRefresh();
        await OutcomeAsync(refresh, cancellationToken).ConfigureAwait(false);
    }
}
