using System.Security.Cryptography;
using System.Text;

namespace TypedTools.Extensions.AI;

/// <summary>Chat clients send a tool's name as it is, so an imported one is mapped to a name that every provider takes.</summary>
internal static class LegalNames
{
    private const int MaxLength = 64;
    private const int HashBytes = 4;

    public static string Of(string name)
    {
        if (name.Length is > 0 and <= MaxLength && name.All(IsLegal))
        {
            return name;
        }

        string hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)), 0, HashBytes);
        return $"{string.Concat(name.Take(MaxLength - hash.Length - 1).Select(symbol => IsLegal(symbol) ? symbol : '_'))}_{hash}";
    }

    public static string Restore(string legalName, IReadOnlyList<Tool> tools) => tools.FirstOrDefault(tool => Of(tool.Name) == legalName)?.Name ?? legalName;

    private static bool IsLegal(char symbol) => char.IsAsciiLetterOrDigit(symbol) || symbol is '_' or '-';
}
