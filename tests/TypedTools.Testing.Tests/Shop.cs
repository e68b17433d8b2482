using static TypedTools.Steps;

namespace TypedTools.Testing.Tests;

[StructuredOutput]
public sealed partial record Total([property: System.ComponentModel.DataAnnotations.Range(0, 100)] int Amount);

internal static partial class Shop
{
    /// <summary>Adds two numbers.</summary>
    [Tool]
    public static int Add(int a, int b) => a + b;

    public static Step With(Step model) => Scope(new() { Tools = Tools }, model);

    public static Step With(IChatModel model) => With(Model(model));
}
