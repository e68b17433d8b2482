using TypedTools.LoadBenchmark;

if ((args.FirstOrDefault() ?? Environment.GetEnvironmentVariable("TYPEDTOOLS_WEBCHAT")) is not { Length: > 0 } webChat)
{
    Console.Error.WriteLine("Give the path of the published WebChat program, as an argument or in TYPEDTOOLS_WEBCHAT.");
    return 2;
}

DirectoryInfo folder = Directory.CreateTempSubdirectory("typedtools-load");
try
{
    bool met = await ConcurrentChats.RunAsync(webChat, folder.FullName) & await LongThreads.RunAsync(folder.FullName);
    Console.WriteLine(met ? "Every goal is met." : "A goal is missed.");
    return met ? 0 : 1;
}
finally
{
    folder.Delete(recursive: true);
}
