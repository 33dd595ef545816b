using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Chemotaxis.Results;

/// <summary>
/// Records with a mark, a length and a hash, so that a reader can tell the sound ones and find its way past the others.
/// </summary>
internal static class ChecksummedRecords
{
    private const int HeaderBytes = 16;

    /// <summary>A hasher is larger than the frame of one trajectory, so each thread keeps one.</summary>
    [ThreadStatic]
    private static XxHash3? hasher;

    private static ReadOnlySpan<byte> Mark => [0xC7, 0x3A, 0x9E, 0x01];

    /// <summary>A frame's content is a few fields, followed by bulk data that need not be copied.</summary>
    public static void Write(Stream stream, Action<BinaryWriter> fields, ReadOnlySpan<byte> bulk = default)
    {
        using var head = new MemoryStream();
        fields(new BinaryWriter(head));
        var written = head.GetBuffer().AsSpan(0, (int)head.Length);
        var hash = hasher ??= new();
        hash.Reset();
        hash.Append(written);
        hash.Append(bulk);
        Span<byte> header = stackalloc byte[HeaderBytes];
        Mark.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header[4..], checked(written.Length + bulk.Length));
        BinaryPrimitives.WriteUInt64LittleEndian(header[8..], hash.GetCurrentHashAsUInt64());
        stream.Write(header);
        stream.Write(written);
        stream.Write(bulk);
    }

    /// <summary>The frame at the stream's position; null if it is cut short or damaged.</summary>
    public static BinaryReader? Read(Stream stream)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        if (
            stream.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false) < HeaderBytes
            || !header.StartsWith(Mark)
        )
            return null;
        var length = BinaryPrimitives.ReadInt32LittleEndian(header[4..]);
        if (length < 0 || (length > 1 << 16 && length > stream.Length - stream.Position))
            return null;
        var content = GC.AllocateUninitializedArray<byte>(length);
        return
            stream.ReadAtLeast(content, length, throwOnEndOfStream: false) == length
            && XxHash3.HashToUInt64(content) == BinaryPrimitives.ReadUInt64LittleEndian(header[8..])
            ? new(new MemoryStream(content))
            : null;
    }

    /// <summary>Moves to the next mark after an offset, and tells whether there is one.</summary>
    public static bool SeekAfter(Stream stream, long offset)
    {
        stream.Position = offset + 1;
        for (uint window = 0, wanted = BinaryPrimitives.ReadUInt32BigEndian(Mark); window != wanted;)
        {
            if (stream.ReadByte() is not (>= 0 and var next))
                return false;
            window = window << 8 | (uint)next;
        }
        stream.Position -= Mark.Length;
        return true;
    }

    public static void Write(Stream stream, Rows rows) =>
        Write(
            stream,
            fields =>
            {
                fields.Write(rows.Table.Name);
                if (rows.Table.HasNames)
                    fields.Write(string.Join(' ', rows.Names));
            },
            MemoryMarshal.AsBytes(rows.Values.AsSpan())
        );

    /// <summary>Rows that were written here, and have been found sound before.</summary>
    public static Rows ReadRows(Stream stream)
    {
        using var frame = Read(stream)
            ?? throw new InvalidDataException("Stored rows have changed since they were written.");
        var table = Tables.Named(frame.ReadString());
        var names = table.HasNames ? frame.ReadString().Split(' ') : [];
        var values = GC.AllocateUninitializedArray<double>(
            (int)(frame.BaseStream.Length - frame.BaseStream.Position) / sizeof(double)
        );
        frame.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return new(table, values) { Names = names };
    }

    public static void Write(this BinaryWriter fields, Batch batch)
    {
        fields.Write(batch.PointId);
        fields.Write(batch.Replicates.First);
        fields.Write(batch.Replicates.End);
    }

    public static Batch ReadBatch(this BinaryReader fields) =>
        new(fields.ReadString(), new(fields.ReadInt32(), fields.ReadInt32()));
}
