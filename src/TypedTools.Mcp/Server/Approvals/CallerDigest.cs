using System.Security.Claims;
using System.Security.Cryptography;

namespace TypedTools.Mcp;

/// <summary>Tells callers apart, in a way that lasts when a caller's token is renewed.</summary>
internal static class CallerDigest
{
    private static readonly string[] IdClaims = [ClaimTypes.NameIdentifier, "sub"];
    private static readonly string[] PerTokenClaims = ["exp", "iat", "jti", "nbf", "nonce"];

    public static byte[] Of(ClaimsPrincipal? user, McpServingOptions options)
    {
        ReadOnlyMemory<byte> facts = JsonBytes.Write(writer =>
        {
            writer.WriteStartArray();
            if (user is { Identity.IsAuthenticated: true })
            {
                writer.WriteStringValue(options.GetUserId(user));
                foreach (Claim claim in IdentifyingClaims(user))
                {
                    writer.WriteStringValue(claim.Issuer);
                    writer.WriteStringValue(claim.Type);
                    writer.WriteStringValue(claim.Value);
                }
            }

            writer.WriteEndArray();
        });
        return SHA256.HashData(facts.Span);
    }

    private static IEnumerable<Claim> IdentifyingClaims(ClaimsPrincipal user)
    {
        if (user.FindFirst(claim => IdClaims.Contains(claim.Type)) is { } id)
        {
            return [id];
        }

        return user.Claims
            .Where(claim => !PerTokenClaims.Contains(claim.Type))
            .OrderBy(claim => claim.Type, StringComparer.Ordinal)
            .ThenBy(claim => claim.Value, StringComparer.Ordinal);
    }
}
