namespace Chemotaxis.Cli;

/// <summary>Drops what cannot be shown, so that work outlives its terminal, and a log on a full disk.</summary>
internal sealed class LossyStream(Stream inner) : Stream
{
    public override bool CanRead => false;
    public override bool CanSeek => false;
    public override bool CanWrite => true;
    public override long Length => throw new NotSupportedException();
    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>
    /// Puts one in front of both of the console's outputs. Data that must not be dropped bypasses the console.
    /// </summary>
    public static void GuardConsole()
    {
        static StreamWriter Guarded(Stream stream) =>
            new(new LossyStream(stream), Console.OutputEncoding) { AutoFlush = true };
        Console.SetOut(Guarded(Console.OpenStandardOutput()));
        Console.SetError(Guarded(Console.OpenStandardError()));
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        try
        {
            inner.Write(buffer, offset, count);
        }
        // .NET has an exception each for a failed write, a closed descriptor and a file at its size limit.
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // Later lines are still tried, since a disk may have room again.
        }
    }

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
