using TypedTools.LoadBenchmark;

if ((args.FirstOrDefault() ?? Environment.GetEnvironmentVariable("TYPEDTOOLS_WEBCHAT")) is not { Length: > 0 } webChat)
{
    Console.Error.WriteLine("Give the path of the published WebChat program, as an argument or in TYPEDTOOLS_WEBCHAT.");
    return 2;
}

DirectoryInfo folder = Directory.CreateTempSubdirectory("typedtools-load");
try
{
    (string Name, bool Met)[] goals =
    [
        ("chats with no heap limit", await ConcurrentChats.RunAsync(webChat, folder.FullName, null)),
        ("chats with a heap limit", await ConcurrentChats.RunAsync(webChat, folder.FullName, 96)),
        ("long threads", await LongThreads.RunAsync(folder.FullName)),
    ];
    Console.WriteLine(string.Join("; ", goals.Select(goal => $"{goal.Name}: {(goal.Met ? "met" : "MISSED")}")));
    return goals.All(goal => goal.Met) ? 0 : 1;
}
finally
{
    folder.Delete(recursive: true);
}
