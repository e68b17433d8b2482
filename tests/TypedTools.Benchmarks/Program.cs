using System.Runtime.InteropServices;
using TypedTools.Benchmarks;

bool checkOnly = args.Contains("--check");
string[] filters = [.. args.Where(argument => argument != "--check")];
bool IsChosen(string name) => filters.Length == 0 || filters.Any(filter => name.Contains(filter, StringComparison.OrdinalIgnoreCase));

Row[] rows = [.. Rows.All.Where(row => IsChosen(row.Name))];
AotProgram[] programs = [.. AotProgram.All.Where(program => IsChosen(program.Name))];
if (rows.Length + programs.Length == 0)
{
    Console.Error.WriteLine("Give --check to check the answers without timing them, and parts of these names to choose among them:");
    Console.Error.WriteLine(string.Join('\n', Rows.All.Select(row => row.Group).Distinct().Concat(AotProgram.All.Select(program => program.Name))));
    return 2;
}

foreach ((string name, Func<Task> check) in rows.Select(row => (row.Name, new Func<Task>(() => row.Create().CheckAsync()))).Concat(programs.Select(program => (program.Name, new Func<Task>(program.CheckAsync)))))
{
    try
    {
        await check();
    }
    catch (InvalidDataException wrong)
    {
        Console.Error.WriteLine($"{name} is wrong. {wrong.Message}");
        return 1;
    }
}

Console.WriteLine($"Every answer is right. {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}, {Environment.ProcessorCount} cores.");
if (checkOnly)
{
    return 0;
}

Console.WriteLine($"Ratios are to the first row of each group.{Figures.Heading("allocated")}");
foreach (IGrouping<string, Row> group in rows.GroupBy(row => row.Group))
{
    Figures[] figures = await Timed.MeasureAsync(group);
    Console.WriteLine(string.Join('\n', group.Zip(figures, (row, each) => each.Line(row.Name, figures[0]))));
}

foreach (AotProgram program in programs)
{
    await program.ReportAsync();
}

return 0;
