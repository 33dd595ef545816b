using System.Numerics;

namespace Chemotaxis.Results;

/// <summary>The exact sums over some trajectories of one point, from which its summary follows.</summary>
internal sealed class Accumulator
{
    private static readonly Statistic[] Averaged = [.. Statistic.All.Where(statistic => statistic != Statistic.Ci)];
    private static readonly int[] ColumnOf =
    [
        .. Averaged.Select(statistic => Tables.Trajectories.IndexOf(statistic.Name)),
    ];
    private static readonly int Vx = Array.IndexOf(Averaged, Statistic.Vx),
        Speed = Array.IndexOf(Averaged, Statistic.Speed);

    public static readonly Accumulator Empty = new(
        new long[Outcomes.Names.Length],
        new ExactNumber[2 * Averaged.Length + 1]
    );

    private readonly long[] outcomes;

    /// <summary>The sum of each averaged column, then the sum of its squares, and last Σ vx × speed.</summary>
    private readonly ExactNumber[] sums;

    private Accumulator(long[] outcomes, ExactNumber[] sums)
    {
        this.outcomes = outcomes;
        this.sums = sums;
    }

    public long Count => outcomes.Sum();
    public long Sound => this[Outcome.Ok];
    public long Failed => Count - Sound;

    public long this[Outcome outcome] => outcomes[(int)outcome];

    /// <summary>Over the trajectories that did not fail; null without any.</summary>
    public Estimate? this[Statistic statistic]
    {
        get
        {
            if (Sound == 0)
                return null;
            if (statistic == Statistic.Ci)
                return ChemotacticIndex();
            var k = Array.IndexOf(Averaged, statistic);
            return new(sums[k].ToDouble() / Sound, Error((Sound * Squares(k) - sums[k] * sums[k]).ToDouble() / Sound));
        }
    }

    public static Accumulator Of(Rows trajectories)
    {
        var outcomes = new long[Outcomes.Names.Length];
        for (var at = 1; at < trajectories.Values.Length; at += Tables.Trajectories.Width)
            outcomes[(int)trajectories.Values[at]]++;
        return new(
            outcomes,
            [
                .. ColumnOf.Select(column => ExactNumber.Sum(trajectories, column)),
                .. ColumnOf.Select(column => ExactNumber.Sum(trajectories, column, column)),
                ExactNumber.Sum(trajectories, ColumnOf[Vx], ColumnOf[Speed]),
            ]
        );
    }

    public static Accumulator operator +(Accumulator a, Accumulator b) =>
        new([.. a.outcomes.Zip(b.outcomes, (x, y) => x + y)], [.. a.sums.Zip(b.sums, (x, y) => x + y)]);

    public static Accumulator Read(BinaryReader fields) =>
        new(
            Array.ConvertAll(Empty.outcomes, _ => fields.ReadInt64()),
            Array.ConvertAll(Empty.sums, _ => new ExactNumber(
                new BigInteger(fields.ReadBytes(fields.ReadUInt16())),
                fields.ReadInt32()
            ))
        );

    public void Write(BinaryWriter fields)
    {
        foreach (var count in outcomes)
            fields.Write(count);
        foreach (var sum in sums)
        {
            fields.Write((ushort)sum.Digits.GetByteCount());
            fields.Write(sum.Digits.ToByteArray());
            fields.Write(sum.Exponent);
        }
    }

    /// <summary>A ratio of means. Its error is that of the mean of vx − ci × speed, over the mean speed.</summary>
    private Estimate? ChemotacticIndex()
    {
        var speed = sums[Speed].ToDouble();
        if (speed == 0)
            return null;
        var ci = sums[Vx].ToDouble() / speed;
        return new(
            ci,
            Error((Squares(Vx) - 2 * ci * sums[^1] + ci * (ci * Squares(Speed))).ToDouble()) / (speed / Sound)
        );
    }

    private ExactNumber Squares(int k) => sums[Averaged.Length + k];

    private double? Error(double squaredDeviations) =>
        Sound > 1 ? Math.Sqrt(squaredDeviations / (Sound - 1) / Sound) : null;
}
