namespace Released.V1;

internal sealed record Line(string Sku, int Quantity);

internal sealed partial class Shop
{
    public int Count(Line[] lines, DayOfWeek? day) => day is DayOfWeek.Sunday ? 0 : lines.Sum(line => line.Quantity);
}
