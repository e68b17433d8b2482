using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

internal static class StructuredOutputEmitter
{
    public static SourceFile Emit(StructuredOutputModel model)
    {
        string contract = $"global::TypedTools.IStructuredOutput<{model.Type.Name}>";
        string format = $"global::TypedTools.OutputFormat<{model.Type.Name}>";
        return SourceFile.Create(model.Type, "OutputFormat", contract, source =>
        {
            SourceFile.AllowUse(source, model.Input);
            source.Line($"static {format} {contract}.OutputFormat => {(model.Input is null ? SourceFile.Unfinished : model.Holder + ".Format")};");
            if (model.Input is null)
            {
                return;
            }

            var input = new CodecTable(model.Input);
            source.Gap();
            source.Line(SourceFile.GeneratedCode);
            using SourceWriter.Scope holder = source.Block($"private static class {model.Holder}");
            source.Continued(
                $"public static readonly {format} Format = new ToolRuntime::GeneratedOutputFormat<{model.Type.Name}>(",
                [$"name: {Literals.Text(model.Name)}", $"description: {Literals.Text(model.Description)}", $"schema: {SourceFile.Utf8(input.DescribeRoot())}", $"read: {input.Root.Reader}", $"write: {input.Root.Writer}"],
                ",",
                ");");
            source.Gap();
            input.Emit(source, withWriters: true);
        });
    }
}
