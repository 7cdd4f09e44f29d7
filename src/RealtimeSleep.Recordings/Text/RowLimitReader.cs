using RealtimeSleep.Recordings.Files;

namespace RealtimeSleep.Recordings.Text;

/// <summary>Stops the parser from growing its buffer round one endless row.</summary>
internal sealed class RowLimitReader(TextReader text, InputFile file) : TextReader
{
    private long _charsInRow;

    public void StartRow() => _charsInRow = 0;

    public override int Read(Span<char> buffer)
    {
        if (_charsInRow > Limits.LineChars)
            throw TableLayout.LongLine(file);
        int count = text.Read(buffer);
        _charsInRow += count;
        return count;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read() => text.Read();

    public override int Peek() => text.Peek();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            text.Dispose();
        base.Dispose(disposing);
    }
}
