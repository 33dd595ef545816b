using System.Numerics;

namespace Chemotaxis.Results;

/// <summary>The exact count, sum and sum of squares of one column, over the rows that have a number there.</summary>
internal readonly record struct Moments(long Count, ExactNumber Sum, ExactNumber Squares)
{
    public Estimate? Estimate =>
        Count == 0 ? null : new(Sum.ToDouble() / Count, ErrorFrom((Count * Squares - Sum * Sum).ToDouble() / Count));

    public static Moments operator +(Moments a, Moments b) =>
        new(a.Count + b.Count, a.Sum + b.Sum, a.Squares + b.Squares);

    public static Moments Of(Rows rows, int column)
    {
        var count = 0;
        for (var at = column; at < rows.Values.Length; at += rows.Table.Width)
            count += double.IsFinite(rows.Values[at]) ? 1 : 0;
        return new(count, ExactNumber.Sum(rows, column), ExactNumber.Sum(rows, column, column));
    }

    public static Moments Read(BinaryReader fields) => new(fields.ReadInt64(), ReadNumber(fields), ReadNumber(fields));

    public static ExactNumber ReadNumber(BinaryReader fields) =>
        new(new BigInteger(fields.ReadBytes(fields.ReadUInt16())), fields.ReadInt32());

    public static void Write(BinaryWriter fields, ExactNumber number)
    {
        fields.Write((ushort)number.Digits.GetByteCount());
        fields.Write(number.Digits.ToByteArray());
        fields.Write(number.Exponent);
    }

    public void Write(BinaryWriter fields)
    {
        fields.Write(Count);
        Write(fields, Sum);
        Write(fields, Squares);
    }

    /// <summary>The standard error of a mean of this many values; null below two.</summary>
    public double? ErrorFrom(double squaredDeviations) =>
        Count > 1 ? Math.Sqrt(squaredDeviations / (Count - 1) / Count) : null;
}
