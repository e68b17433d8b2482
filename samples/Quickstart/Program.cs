using System.Text;
using Quickstart;
using TypedTools;
using static TypedTools.Steps;

if (args is [_])
{
    Console.Error.WriteLine("Usage: Quickstart [provider/model prompt]");
    return 2;
}

bool scripted = args.Length == 0;
string prompt = scripted ? Script.Prompt : string.Join(' ', args[1..]);
if (scripted)
{
    Console.WriteLine("The model here is scripted, and nothing uses the network. The schemas, the checks and the tools are real.");
    Console.WriteLine("For a real model: dotnet run --project samples/Quickstart -- openai/gpt-4o-mini \"What is 15 * 23?\"\n");
    foreach (Tool tool in MathTools.Tools)
    {
        Console.WriteLine($"{tool.Name}: {tool.Description}\n  {Encoding.UTF8.GetString(tool.Schema.Span)}\n");
    }
}

Step assistant = Scope(
    new() { Instructions = "Use the tools for arithmetic. Be brief.", Tools = MathTools.Tools },
    scripted ? Model(Script.Model()) : Model(args[0]));

Console.WriteLine($"> {prompt}");
try
{
    await foreach (RunEvent e in assistant.StreamAsync(prompt))
    {
        Console.Write(e switch
        {
            TextDelta delta => delta.Text,
            ToolCompleted done => $"ran      {Show(done.Call)}\n         {done.Result.Text}\n",
            ToolFailed failed => $"refused  {Show(failed.Call)}\n         {failed.Result.Text.ReplaceLineEndings("\n         ")}\n",
            RunCompleted end => $"\n({end.Conversation.StopReason})\n",
            _ => "",
        });
    }

    return 0;
}
catch (ProviderException failure)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}

static string Show(ToolCall call) => $"{call.Name} {Encoding.UTF8.GetString(call.Arguments.Span)}";
