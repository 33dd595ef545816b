namespace Chemotaxis.Model;

/// <summary>A point's signal at any place and time, for drawing.</summary>
internal sealed class SignalMap
{
    private readonly Point point;
    private readonly Node signal;

    public SignalMap(Point point)
    {
        this.point = point;
        var typed = TypedModel.Of(point);
        lock (typed.Checked.Graph)
            signal = typed.Checked.Observe(Parser.Expression(new("S", "S")), "S");
        IsField = signal.VariesAtMost(Varies.WithPosition | Varies.WithTime) && typed.Checked.NamesUsed.Contains("S");
    }

    /// <summary>False if the model has no signal, or one that depends on the cells.</summary>
    public bool IsField { get; }

    public bool ChangesInTime => IsField && signal.Varies.HasFlag(Varies.WithTime);

    public double[] Levels(IReadOnlyList<Vec> places, double time)
    {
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
