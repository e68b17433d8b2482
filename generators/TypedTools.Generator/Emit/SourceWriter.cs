using System.Buffers;

namespace TypedTools.Generator.Emit;

/// <summary>Writes indented C#, with the same line endings on every machine.</summary>
internal sealed class SourceWriter
{
    private const int IndentWidth = 4;

    private readonly List<(int Indent, string Text)> _lines = [];
    private int _indent;
    private bool _wantsGap;
    private bool _isAtBlockStart = true;

    public void Line(string line)
    {
        if (_wantsGap && !_isAtBlockStart)
        {
            _lines.Add((0, ""));
        }

        _lines.Add((_indent * IndentWidth, line));
        _wantsGap = false;
        _isAtBlockStart = false;
    }

    /// <summary>Leaves a blank line, unless a brace comes before or after it.</summary>
    public void Gap() => _wantsGap = true;

    /// <summary>Opens a block, which closes when the result is disposed.</summary>
    public Scope Block(string header, string closing = "}")
    {
        Line(header);
        Line("{");
        _isAtBlockStart = true;
        _indent++;
        return new Scope(this, closing);
    }

    /// <summary>Writes a line, and indents what follows until the result is disposed.</summary>
    public Scope Indent(string header)
    {
        Line(header);
        _indent++;
        return new Scope(this, closing: null);
    }

    /// <summary>Writes a block of one statement.</summary>
    public void Guard(string header, string statement)
    {
        using Scope block = Block(header);
        Line(statement);
    }

    /// <summary>Writes a line and its indented continuations, the last of which ends the statement.</summary>
    public void Continued(string header, IReadOnlyList<string> parts, string separator, string end)
    {
        using Scope indent = Indent(parts.Count == 0 ? header + end : header);
        for (int i = 0; i < parts.Count; i++)
        {
            bool isLast = i == parts.Count - 1;
            Line(parts[i] + (isLast ? end : separator));
        }
    }

    public override string ToString()
    {
        int length = 0;
        int size = _lines.Sum(line => line.Indent + line.Text.Length + 1);
        char[] text = ArrayPool<char>.Shared.Rent(size);
        foreach ((int indent, string line) in _lines)
        {
            text.AsSpan(length, indent).Fill(' ');
            line.CopyTo(0, text, length + indent, line.Length);
            length += indent + line.Length;
            text[length++] = '\n';
        }

        string source = new(text, 0, length);
        ArrayPool<char>.Shared.Return(text);
        return source;
    }

    public readonly struct Scope(SourceWriter writer, string? closing) : IDisposable
    {
        public void Dispose()
        {
            writer._indent--;
            writer._wantsGap = false;
            if (closing is not null)
            {
                writer.Line(closing);
                writer.Gap();
            }
        }
    }
}
