namespace TypedTools;

public sealed partial class ToolSet
{
    /// <summary>
    /// The tools of a class whose instance comes from <see cref="ToolContext.Services"/> on each call.
    /// </summary>
    /// <typeparam name="T">
    /// A class with <c>[Tool]</c> methods, registered as a service. The container owns its instances.
    /// </typeparam>
    public static ToolSet FromServices<T>()
        where T : class, IToolClass => Resolved<T>.Tools;

    private static class Resolved<T>
        where T : IToolClass
    {
        public static readonly ToolSet Tools = T.CreateTools(new ServiceTarget(typeof(T)));
    }
}
