using System.Security.Cryptography;
using System.Text;

namespace WebChat;

/// <summary>Stands in for signing in: each browser gets a random cookie, which any replica understands. A real service returns its user's id.</summary>
internal static class Visitor
{
    private const string Cookie = "visitor";

    // Hashed, so that the store and the logs hold nothing that could be sent as a cookie.
    public static string? Of(HttpContext http) =>
        http.Request.Cookies[Cookie] is { Length: > 0 } secret ? Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)), 0, 16) : null;

    public static void Welcome(HttpContext http)
    {
        http.Response.Headers.CacheControl = "no-store";
        if (Of(http) is null)
        {
            var options = new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Strict, Secure = http.Request.IsHttps, MaxAge = TimeSpan.FromDays(365) };
            http.Response.Cookies.Append(Cookie, RandomNumberGenerator.GetHexString(32), options);
        }
    }
}
