namespace TypedTools.Web.Tests;

/// <summary>Tests of the published sample, whose path is in TYPEDTOOLS_WEBCHAT.</summary>
public abstract class WebChatTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("webchat");

    /// <summary>The order number of each refund that any replica has made.</summary>
    internal string[] Refunds => [.. _folder.GetFiles("*.log").SelectMany(ledger => File.ReadLines(ledger.FullName)).Select(line => line.Split('\t')[0])];

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    internal Task<WebChatProcess> StartAsync(params string[] settings) =>
        WebChatProcess.StartAsync(Needs.Variable("TYPEDTOOLS_WEBCHAT"), _folder.FullName, [$"--Ledger={Guid.NewGuid():N}.log", "--Pace=00:00:00.001", .. settings]);
}
