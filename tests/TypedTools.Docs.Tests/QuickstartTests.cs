using System.Diagnostics;

namespace TypedTools.Docs.Tests;

public class QuickstartTests
{
    [Fact]
    public async Task With_no_key_it_shows_the_schema_a_refusal_the_tools_and_the_answer()
    {
        (int exit, string output) = await RunAsync();

        Assert.Equal(0, exit);
        Assert.All(["is scripted", "\"required\":[\"operation\",\"a\",\"b\"]", "refused  calculate", "345", "The four shares are 86.25, 86.25, 86.25, 86.25."], text => Assert.Contains(text, output));
    }

    [Fact]
    public async Task A_mistyped_provider_is_one_clear_line()
    {
        (int exit, string output) = await RunAsync("opnai/gpt", "Hello.");

        Assert.Equal(1, exit);
        Assert.Contains("opnai", output);
        Assert.DoesNotContain("   at ", output);
    }

    private static async Task<(int Exit, string Output)> RunAsync(params string[] arguments)
    {
        string program = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "Quickstart.exe" : "Quickstart");
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        string[] output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return (process.ExitCode, string.Concat(output));
    }
}
