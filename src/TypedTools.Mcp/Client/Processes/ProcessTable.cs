using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace TypedTools.Mcp;

/// <summary>Reads the running processes, from <c>/proc</c> on Linux and from <c>ps</c> on macOS.</summary>
internal static class ProcessTable
{
    private const char Zombie = 'Z';

    // In /proc/id/stat, counted from the field after the command's name.
    private const int StateField = 0;
    private const int ParentField = 1;
    private const int StartTimeField = 19;

    // The id, the parent, the state, five words of the start time, and the rest of the line.
    private const int PsColumns = 9;

    public static List<UnixProcess> ReadAll()
    {
        try
        {
            IEnumerable<UnixProcess?> processes = OperatingSystem.IsLinux()
                ? Directory.EnumerateDirectories("/proc").Select(ReadFolder)
                : RunPs().Split('\n').Select(ReadPsLine);
            return [.. processes.OfType<UnixProcess>()];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or Win32Exception)
        {
            // A sandbox may hide the table, and a server must work there too.
            return [];
        }
    }

    public static UnixProcess? Find(int id) =>
        OperatingSystem.IsLinux() ? ReadFolder($"/proc/{id}") : ReadAll().Find(process => process.Id == id);

    public static bool HasVariable(UnixProcess process, string name)
    {
        string? environment = process.CommandAndEnvironment ?? ReadOrNull($"/proc/{process.Id}/environ");
        return environment is not null && environment.Contains(name + "=", StringComparison.Ordinal);
    }

    /// <summary>Names the anonymous pipes that are a process's standard output and error. Only Linux tells.</summary>
    public static string[] OutputPipesOf(int id)
    {
        try
        {
            string[] outputs = [$"/proc/{id}/fd/1", $"/proc/{id}/fd/2"];
            return outputs
                .Select(output => new FileInfo(output).LinkTarget ?? "")
                .Where(target => target.StartsWith("pipe:", StringComparison.Ordinal))
                .ToArray();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static UnixProcess? ReadFolder(string folder)
    {
        if (!int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out int id))
        {
            return null;
        }

        if (ReadOrNull($"{folder}/stat") is not { } stat)
        {
            return null;
        }

        // The command's name is in brackets, and may itself hold brackets and spaces.
        string[] fields = stat[(stat.LastIndexOf(')') + 1)..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (fields.Length <= StartTimeField || fields[StateField].StartsWith(Zombie))
        {
            return null;
        }

        int parentId = int.Parse(fields[ParentField], CultureInfo.InvariantCulture);
        return new UnixProcess(new ProcessIdentity(id, fields[StartTimeField]), parentId);
    }

    private static string? ReadOrNull(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The process has ended, or is another user's.
            return null;
        }
    }

    private static string RunPs()
    {
        var start = new ProcessStartInfo("/bin/ps", "-A -E -ww -o pid= -o ppid= -o state= -o lstart= -o command=")
        {
            RedirectStandardOutput = true,
            Environment = { ["LC_ALL"] = "C" },
        };
        using Process ps = Process.Start(start)!;
        return ps.StandardOutput.ReadToEnd();
    }

    private static UnixProcess? ReadPsLine(string line)
    {
        string[] columns = line.Split(' ', PsColumns, StringSplitOptions.RemoveEmptyEntries);
        if (columns.Length < PsColumns
            || !int.TryParse(columns[0], CultureInfo.InvariantCulture, out int id)
            || !int.TryParse(columns[1], CultureInfo.InvariantCulture, out int parentId)
            || columns[2].StartsWith(Zombie))
        {
            return null;
        }

        string startTime = string.Join(' ', columns[3..^1]);
        return new UnixProcess(new ProcessIdentity(id, startTime), parentId, CommandAndEnvironment: columns[^1]);
    }
}
