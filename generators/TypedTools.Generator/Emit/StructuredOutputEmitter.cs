using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

internal static class StructuredOutputEmitter
{
    public static SourceFile Emit(StructuredOutputModel model)
    {
        CodecTable? input = model.Input is null
            ? null
            : new CodecTable(model.Input, $"{model.Type.Name}.{model.Holder}");
        return SourceFile.Create(
            model.Type,
            subject: "OutputFormat",
            ContractOf(model),
            source => EmitMembers(source, model, input),
            input);
    }

    private static string ContractOf(StructuredOutputModel model) =>
        $"global::TypedTools.IStructuredOutput<{model.Type.Name}>";

    private static string FormatOf(StructuredOutputModel model) =>
        $"global::TypedTools.OutputFormat<{model.Type.Name}>";

    private static void EmitMembers(SourceWriter source, StructuredOutputModel model, CodecTable? input)
    {
        SourceFile.AllowUse(source, model.Input);
        string value = model.Input is null ? SourceFile.Unfinished : model.Holder + ".Format";
        source.Line($"static {FormatOf(model)} {ContractOf(model)}.OutputFormat => {value};");
        if (input is not null)
        {
            source.Gap();
            EmitHolder(source, model, input);
        }
    }

    private static void EmitHolder(SourceWriter source, StructuredOutputModel model, CodecTable input)
    {
        source.Line(SourceFile.GeneratedCode);
        using SourceWriter.Scope holder = source.Block($"private static class {model.Holder}");
        string creation = $"new ToolRuntime::GeneratedOutputFormat<{model.Type.Name}>(";
        string[] arguments =
        [
            $"name: {Literals.Text(model.Name)}",
            $"description: {Literals.Text(model.Description)}",
            $"schema: {SourceFile.Utf8(input.DescribeRoot())}",
            $"read: {input.Root.Reader}",
            $"write: {input.Root.Writer}",
        ];
        source.Continued($"public static readonly {FormatOf(model)} Format = {creation}", arguments, ",", ");");
        source.Gap();
        input.Emit(source);
    }
}
