using System.Buffers;
using System.Globalization;

namespace TypedTools.Providers;

/// <summary>
/// Tool names and call ids in a form that every provider takes.
/// They derive from the original alone, so they are the same in every request.
/// </summary>
internal static class WireNames
{
    private const int LongestName = 64;
    private const int ShortIdLength = 9;
    private const int HashDigits = 8;
    private const string Alphanumerics = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

    private static readonly SearchValues<char> Plain = SearchValues.Create(Alphanumerics + "_-");

    public static bool IsPlain(string text, int longest) =>
        text.Length > 0 && text.Length <= longest && !text.AsSpan().ContainsAnyExcept(Plain);

    public static bool IsShortId(string id) =>
        id.Length == ShortIdLength && IsPlain(id, ShortIdLength) && !id.AsSpan().ContainsAny('_', '-');

    /// <summary>
    /// The name itself, or a readable stand-in that ends in a hash, so that <c>a.b</c> and <c>a_b</c> stay apart.
    /// </summary>
    public static string Legal(string name)
    {
        bool startsWell = name.Length > 0 && (char.IsAsciiLetter(name[0]) || name[0] == '_');
        if (startsWell && IsPlain(name, LongestName))
        {
            return name;
        }

        uint hash = (uint)(Hash(name, salt: 0) >> 16);
        string suffix = "_" + hash.ToString("x8", CultureInfo.InvariantCulture);
        char[] stem = (startsWell ? name : "_" + name).ToCharArray();
        for (int i = 0; i < stem.Length; i++)
        {
            stem[i] = Plain.Contains(stem[i]) ? stem[i] : '_';
        }

        int stemLength = Math.Min(stem.Length, LongestName - suffix.Length);
        return string.Concat(stem.AsSpan(0, stemLength), suffix);
    }

    /// <summary>The tool's own name for one that a model used.</summary>
    public static string Original(string name, IReadOnlyList<Tool> tools)
    {
        bool mayEndInHash = name is { Length: > HashDigits } && name[^(HashDigits + 1)] == '_';
        if (!mayEndInHash)
        {
            return name;
        }

        for (int i = 0; i < tools.Count; i++)
        {
            if (Legal(tools[i].Name) == name)
            {
                return tools[i].Name;
            }
        }

        return name;
    }

    public static string DeriveCallId(string id, int salt) => ShortId(Hash(id, salt));

    public static string NewCallId() => "call_" + RandomShortId() + RandomShortId();

    private static string RandomShortId() => ShortId((ulong)Random.Shared.NextInt64());

    private static string ShortId(ulong bits)
    {
        Span<char> id = stackalloc char[ShortIdLength];
        foreach (ref char letter in id)
        {
            (bits, ulong digit) = Math.DivRem(bits, (ulong)Alphanumerics.Length);
            letter = Alphanumerics[(int)digit];
        }

        return new string(id);
    }

    // FNV-1a: string.GetHashCode differs from one process to the next.
    private static ulong Hash(string text, int salt)
    {
        const ulong OffsetBasis = 14695981039346656037;
        const ulong Prime = 1099511628211;
        ulong hash = (OffsetBasis ^ (uint)salt) * Prime;
        foreach (char letter in text)
        {
            hash = (hash ^ letter) * Prime;
        }

        return hash * Prime;
    }
}
