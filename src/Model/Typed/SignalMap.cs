namespace Chemotaxis.Model;

/// <summary>A point's signal at any place and time, for drawing.</summary>
internal sealed class SignalMap
{
    private readonly Point point;

    /// <summary>Null for a built-in field, which needs no equations read.</summary>
    private readonly Node? signal;

    public SignalMap(Point point)
    {
        this.point = point;
        IsField = true;
        if (point.Model.Typed is not { } typed)
            return;
        lock (typed.Checked.Graph)
            signal = typed.Checked.Observe(Parser.Expression(new("S", "S")), "S");
        IsField = signal.VariesAtMost(Varies.WithPosition | Varies.WithTime) && typed.Checked.NamesUsed.Contains("S");
    }

    /// <summary>False if the model has no signal, or one that depends on the cells.</summary>
    public bool IsField { get; }

    public bool ChangesInTime => IsField && signal?.Varies.HasFlag(Varies.WithTime) == true;

    /// <summary>
    /// The direction in which the signal rises where the cluster starts; along x if it has no slope there.
    /// </summary>
    public static Vec Uphill(Point point)
    {
        const double step = 1e-3;
        Vec slope = default;
        if (point.Model.Typed?.Replaces("S") == true)
        {
            var levels = new SignalMap(point).Levels(
                [new(step, 0), new(-step, 0), new(0, step), new(0, -step)],
                time: 0
            );
            slope = new(levels[0] - levels[1], levels[2] - levels[3]);
        }
        else if (point.Value(Parameters.SourceX) is double x && point.Value(Parameters.SourceY) is double y)
        {
            slope = new(x, y);
        }
        return slope.Length > 0 ? slope / slope.Length : new(1, 0);
    }

    public double[] Levels(IReadOnlyList<Vec> places, double time)
    {
        if (signal is null)
            return [.. places.Select(place => Signal.At(point, place).Level)];
        var interpreter = new Interpreter(
            (node, place) =>
                node switch
                {
                    { Op: Op.Time } => time,
                    { Op: Op.Input, Name: Inputs.X } => places[place].X,
                    { Op: Op.Input } => places[place].Y,
                    _ => point.NumberNamed(node.Name) ?? double.NaN,
                }
        );
        return [.. places.Select((_, place) => IsField ? interpreter.ValueOf(signal, place) : double.NaN)];
    }
}
