using System.Collections.Immutable;

namespace Chemotaxis.Results;

/// <summary>The exact sums over some trajectories of one point, from which its summary follows.</summary>
internal sealed class ExactSums : Accumulator
{
    private static readonly Statistic[] Averaged = [.. Statistic.BuiltIn.Where(statistic => statistic != Statistic.Ci)];
    private static readonly int[] ColumnOf =
    [
        .. Averaged.Select(statistic => Tables.Trajectories.IndexOf(statistic.Name)),
    ];
    private static readonly int Vx = Array.IndexOf(Averaged, Statistic.Vx),
        Speed = Array.IndexOf(Averaged, Statistic.Speed);

    public static readonly ExactSums None = new(
        new long[Outcomes.Names.Length],
        new Moments[Averaged.Length],
        default,
        []
    );

    private readonly long[] outcomes;
    private readonly Moments[] averaged;
    private readonly ExactNumber vxTimesSpeed;

    /// <summary>By the name of the statistic.</summary>
    private readonly ImmutableDictionary<string, Moments> observed;

    private ExactSums(
        long[] outcomes,
        Moments[] averaged,
        ExactNumber vxTimesSpeed,
        ImmutableDictionary<string, Moments> observed
    )
    {
        this.outcomes = outcomes;
        this.averaged = averaged;
        this.vxTimesSpeed = vxTimesSpeed;
        this.observed = observed;
    }

    public override long Count => outcomes.Sum();

    public override ExactSums Sums => this;

    public override long this[Outcome outcome] => outcomes[(int)outcome];

    public override Estimate? this[Statistic statistic]
    {
        get
        {
            if (ReferenceEquals(statistic, Statistic.Ci))
                return ChemotacticIndex();
            var index = Array.FindIndex(Averaged, each => ReferenceEquals(each, statistic));
            return (index >= 0 ? averaged[index] : observed.GetValueOrDefault(statistic.Name)).Estimate;
        }
    }

    public static ExactSums Over(Rows rows) =>
        rows.Table == Tables.Trajectories ? OfTrajectories(rows) : OfObservables(rows);

    public static ExactSums Add(ExactSums a, ExactSums b) =>
        new(
            [.. a.outcomes.Zip(b.outcomes, (x, y) => x + y)],
            [.. a.averaged.Zip(b.averaged, (x, y) => x + y)],
            a.vxTimesSpeed + b.vxTimesSpeed,
            a.observed.SetItems(
                b.observed.Select(each =>
                    KeyValuePair.Create(each.Key, a.observed.GetValueOrDefault(each.Key) + each.Value)
                )
            )
        );

    public static ExactSums Read(BinaryReader fields) =>
        new(
            Array.ConvertAll(None.outcomes, _ => fields.ReadInt64()),
            Array.ConvertAll(None.averaged, _ => Moments.Read(fields)),
            Moments.ReadNumber(fields),
            [
                .. Enumerable
                    .Range(0, fields.ReadInt32())
                    .Select(_ => KeyValuePair.Create(fields.ReadString(), Moments.Read(fields))),
            ]
        );

    public void Write(BinaryWriter fields)
    {
        foreach (var count in outcomes)
            fields.Write(count);
        foreach (var moments in averaged)
            moments.Write(fields);
        Moments.Write(fields, vxTimesSpeed);
        fields.Write(observed.Count);
        foreach (var (name, moments) in observed)
        {
            fields.Write(name);
            moments.Write(fields);
        }
    }

    private static ExactSums OfTrajectories(Rows rows)
    {
        var outcomes = new long[Outcomes.Names.Length];
        for (var at = Tables.Trajectories.IndexOf("status"); at < rows.Values.Length; at += Tables.Trajectories.Width)
            outcomes[(int)rows.Values[at]]++;
        return new(
            outcomes,
            Array.ConvertAll(ColumnOf, column => Moments.Of(rows, column)),
            ExactNumber.Sum(rows, ColumnOf[Vx], ColumnOf[Speed]),
            []
        );
    }

    private static ExactSums OfObservables(Rows rows)
    {
        var observed = ImmutableDictionary.CreateBuilder<string, Moments>();
        foreach (var name in rows.Names)
        {
            var named = rows.Named(name);
            observed[name] = Moments.Of(named, rows.Table.IndexOf("mean"));
            observed[Statistic.LastOf(name)] = Moments.Of(named, rows.Table.IndexOf("last"));
        }
        return new(None.outcomes, None.averaged, default, observed.ToImmutable());
    }

    /// <summary>A ratio of means. Its error is that of the mean of vx − ci × speed, over the mean speed.</summary>
    private Estimate? ChemotacticIndex()
    {
        var speed = averaged[Speed].Sum.ToDouble();
        if (speed == 0)
            return null;
        var ci = averaged[Vx].Sum.ToDouble() / speed;
        var squaredDeviations = averaged[Vx].Squares - 2 * ci * vxTimesSpeed + ci * (ci * averaged[Speed].Squares);
        return new(ci, averaged[Vx].ErrorFrom(squaredDeviations.ToDouble()) / (speed / Sound));
    }
}
