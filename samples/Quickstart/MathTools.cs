using System.ComponentModel.DataAnnotations;
using TypedTools;

namespace Quickstart;

internal enum Operation
{
    Add,
    Subtract,
    Multiply,
    Divide,
}

internal static partial class MathTools
{
    /// <summary>Does arithmetic on two numbers.</summary>
    /// <param name="operation">What to do.</param>
    /// <param name="a">The first number.</param>
    /// <param name="b">The second number.</param>
    [Tool, MaxCalls(5)]
    public static double Calculate(Operation operation, double a, double b) => operation switch
    {
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        _ => b != 0 ? a / b : throw new ToolException("Cannot divide by zero."),
    };

    /// <summary>Splits a bill into shares that differ by at most a cent.</summary>
    /// <param name="total">The amount to split.</param>
    /// <param name="people">How many people pay.</param>
    [Tool]
    public static decimal[] SplitBill([Range(0, 1_000_000)] decimal total, [Range(1, 20)] int people)
    {
        long cents = (long)Math.Round(total * 100);
        return [.. Enumerable.Range(0, people).Select(person => ((cents / people) + (person < cents % people ? 1 : 0)) / 100m)];
    }
}
