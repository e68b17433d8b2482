using System.Runtime.CompilerServices;
using TypedTools;

namespace AotApp;

/// <summary>A tool that C# would not pick among its overloads is called through an accessor, which AOT must resolve.</summary>
internal static partial class Overloads
{
    public static async Task<bool> CallTheMarkedMethodAsync()
    {
        byte[] arguments = """{"id":1}"""u8.ToArray();
        ToolResult ofOverride = await new Shelf().FindTool.InvokeAsync(arguments);
        ToolResult ofStatic = await PickTool.InvokeAsync(arguments);
        return (ofOverride.Text, ofStatic.Text) is ("marked 1", "marked 1");
    }

    /// <summary>Picks an item.</summary>
    [Tool]
    public static string Pick(int id) => $"marked {id}";

    [OverloadResolutionPriority(1)]
    public static string Pick(long id) => $"unmarked {id}";
}

internal abstract class Catalogue
{
    public abstract string Find(int id);
}

internal sealed partial class Shelf : Catalogue
{
    /// <summary>Finds an item.</summary>
    [Tool]
    public override string Find(int id) => $"marked {id}";

    public string Find(long id) => $"unmarked {id}";
}
