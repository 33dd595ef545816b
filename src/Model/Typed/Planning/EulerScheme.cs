namespace Chemotaxis.Model;

/// <summary>The Euler-Maruyama scheme: every rate is taken from the state at the start of the step.</summary>
internal sealed class EulerScheme : Scheme
{
    public EulerScheme(CheckedModel model, Planner planner, ColumnLayout layout)
        : base(model, planner)
    {
        var velocity = model.Polarity.Zip(model.Forces, Graph.Add).Zip(model.Push, Graph.Add);
        var kick = PolarityKick;
        var memory = Graph.Subtract(Graph.One, Graph.Divide(H, Graph.Leaf(Op.Parameter, DriftTau)));
        Store[] step =
        [
            .. Replace(model.Position, model.Position.Zip(velocity, Advanced)),
            .. Replace(
                NoiseDriven,
                NoiseDriven.Zip(kick, (before, added) => Graph.Make(Op.MultiplyAdd, before, memory, added))
            ),
            .. EulerStep(),
        ];
        Totals = planner.PlanTotals(step.Select(store => store.Value), stored: []);
        Current = Totals.Stored;
        var speedSquared = velocity.Components.Aggregate(Graph.Zero, (sum, part) =>
            Graph.Make(Op.MultiplyAdd, part, part, sum)
        );
        Move = planner.Plan(step, Current, greatest: speedSquared);
        Sample = planner.Plan([.. Into(layout.Velocity, velocity)], Current);
        Start = PlanStart(_ => []);
        PlanRates(model.Position.Components.Zip(velocity.Components));
    }

    /// <summary>Takes the sums and means of the present state.</summary>
    public KernelProgram Totals { get; }

    /// <summary>Takes one step, and gives the square of the greatest speed.</summary>
    public KernelProgram Move { get; }
}
