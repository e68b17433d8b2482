using TypedTools.Generator.Model;

namespace TypedTools.Generator.Emit;

/// <summary>A kind of type that gets a method to read it and a method to write it.</summary>
internal abstract class MethodCodec(Definition definition) : Codec(definition.Name)
{
    public override string Read => $"{Reader}(ref input)";

    public override string Reader => "Read" + definition.Id;

    public override string Writer => "Write" + definition.Id;

    protected string Shape => "ShapeOf" + definition.Id;

    protected string ShapeDeclaration =>
        $"public static readonly ToolRuntime::ObjectShape {Shape} = new ToolRuntime::ObjectShape()";

    public override string Write(string value) => $"{Writer}(ref output, {value})";

    protected SourceWriter.Scope BeginReader(SourceWriter source) =>
        source.Block($"public static {TypeName} {Reader}(ref {SourceFile.JsonInput} input)");

    protected SourceWriter.Scope BeginWriter(SourceWriter source) =>
        source.Block($"public static void {Writer}(ref {SourceFile.JsonOutput} output, {TypeName} value)");
}
