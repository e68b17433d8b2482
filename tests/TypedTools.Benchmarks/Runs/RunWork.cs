using System.Text;
using System.Text.Json;

namespace TypedTools.Benchmarks;

/// <summary>Does a whole run, and adds the text of its answer to <paramref name="answer"/>.</summary>
internal delegate ValueTask Loop(StringBuilder answer);

internal sealed class RunWork : Work
{
    private readonly Contender _contender;
    private readonly Scenario _scenario;
    private readonly Loop _loop;
    private readonly StringBuilder _answer = new();
    private readonly Action<Stream> _record;

    public RunWork(Contender contender, Scenario scenario)
    {
        var model = new MemoryModel(scenario, contender == Contender.SemanticKernel ? $"{Loops.Plugin}-" : "");
        (_contender, _scenario, _record) = (contender, scenario, stream => model.LastRequest = stream);
        _loop = Loops.For(contender, scenario, new HttpClient(model));
    }

    public override ValueTask RunAsync() => _loop(_answer.Clear());

    public override async Task CheckAsync()
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        await RunAsync();
        if (_scenario.ImageBytes > 0)
        {
            Console.WriteLine($"After its first run with an image, {_contender} keeps {(GC.GetTotalMemory(forceFullCollection: true) - before) / 1000:N0} KB more on the heap.");
        }

        using var sent = new MemoryStream();
        _record(sent);
        await RunAsync();
        Expect(_scenario.Answer, _answer.ToString());

        using var request = JsonDocument.Parse(sent.ToArray());
        IEnumerable<string> image = _scenario.CreateImage() is { } bytes ? [$"data:image/png;base64,{Convert.ToBase64String(bytes)}"] : [];
        Expect(
            string.Join('\n', [.. _scenario.CreateHistory().Select(message => message.Text), .. image, _scenario.CreateCall().Expected]),
            string.Join('\n', request.RootElement.GetProperty("messages").EnumerateArray().SelectMany(Contents).Where(text => text != "")));

        // Semantic Kernel puts the plugin's name first.
        Expect(
            string.Join(' ', _scenario.CreateTools().Select(tool => tool.Name)),
            string.Join(' ', request.RootElement.GetProperty("tools").EnumerateArray().Select(tool => tool.GetProperty("function").GetProperty("name").GetString().Split('-')[^1])));
    }

    private static IEnumerable<string> Contents(JsonElement message) => message.TryGetProperty("content", out JsonElement content) && content.ValueKind == JsonValueKind.Array
        ? content.EnumerateArray().Select(part => (part.TryGetProperty("text", out JsonElement text) ? text : part.GetProperty("image_url").GetProperty("url")).ToString())
        : [content.ToString()];
}
