namespace TypedTools.Generator.Emit;

/// <summary>One kind of type: its schema, its reader and its writer, side by side so that they agree.</summary>
internal abstract class Codec(string typeName)
{
    /// <summary>An expression that reads a value from <c>input</c>.</summary>
    public abstract string Read { get; }

    /// <summary>A delegate that reads a value.</summary>
    public virtual string Reader => $"static (ref {SourceFile.JsonInput} input) => {Read}";

    /// <summary>A delegate that writes a value.</summary>
    public virtual string Writer
    {
        get
        {
            string body = Write("value");
            return $"static (ref {SourceFile.JsonOutput} output, {TypeName} value) => {body}";
        }
    }

    protected string TypeName => typeName;

    /// <summary>Returns a schema that the caller may add to.</summary>
    public abstract Schema Describe();

    /// <summary>An expression that writes a value to <c>output</c>.</summary>
    public abstract string Write(string value);

    /// <summary>
    /// Writes the static fields that its expressions need. They are set on first use, not when the tool is made.
    /// </summary>
    public virtual void EmitFields(SourceWriter source)
    {
    }

    public virtual void EmitReader(SourceWriter source)
    {
    }

    public virtual void EmitWriter(SourceWriter source)
    {
    }

    /// <summary>Fills in a template from the model, which may hold other braces.</summary>
    public static string Apply(string template, string operand) => template.Replace("{0}", operand);
}
