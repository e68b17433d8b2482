using Microsoft.CodeAnalysis;

namespace TypedTools.Generator.Parsing;

/// <summary>Where the parser is in a signature.</summary>
/// <param name="Path">Such as <c>order.Items[].Price</c>.</param>
/// <param name="Anchor">The parameter, return type or type name that the path starts from.</param>
/// <param name="Member">The last member on the path.</param>
internal readonly record struct Site(string Path, Location Anchor, ISymbol Member)
{
    public Site Into(ISymbol member) => new($"{Path}.{member.Name}", Anchor, member);

    public Site IntoItems() => this with { Path = Path + "[]" };

    /// <summary>
    /// A closer location, if it is in the same file: an editor does not underline what another file's analysis finds.
    /// </summary>
    public Location Prefer(Location? closer) =>
        closer?.SourceTree is { } tree && tree == Anchor.SourceTree ? closer : Anchor;
}
