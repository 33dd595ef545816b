namespace Chemotaxis.Model;

/// <summary>
/// The parts of a stabilized step. While the positions stand still, polarities and variables take steps of Heun's
/// method. The noise enters only the predictor, which keeps it Itô's.
/// </summary>
internal sealed class SplitScheme : Scheme
{
    public SplitScheme(CheckedModel model, Planner planner, ColumnLayout layout)
        : base(model, planner)
    {
        PlanRates([]);
        List<Store> forces = [.. Into(CellBlock.ForceAt, model.Forces.Zip(model.Push, Graph.Add))];
        if (model.Push.Components.Any(node => node.Varies.HasFlag(Varies.WithPosition)))
        {
            PushAt = planner.NewColumn();
            planner.NewColumn();
            forces.AddRange(Into(PushAt.Value, model.Push));
        }
        PushIsConstant = model.Push.Components.All(Planner.IsConstant);
        Forces = planner.Plan(forces, stored: []);
        ForcesAndContacts = planner.Plan([.. forces, .. Into(CellBlock.ContactAt, model.Contacts)], stored: []);

        var predicted = Predictor();
        var ofPositions = Node.Needs(predicted.Select(store => store.Value))
            .Where(node => Planner.IsTotal(node) && FollowsFromPositions(node));
        Geometry = planner.PlanTotals(ofPositions, ForcesAndContacts.Stored.Where(FollowsFromPositions));
        Current = Geometry.Stored;
        Predict = planner.Plan(predicted, Current);
        Correct = planner.Plan(Corrector(), Current);

        // The springs cancel in any mean over a cluster, and just after a kick they have not caught up.
        Sample = planner.Plan([.. Into(layout.Velocity, model.Polarity.Zip(model.Push, Graph.Add))], Current);
        Start = PlanStart(polarity => Into(layout.StepVelocity, polarity.Zip(model.StartMotion, Graph.Add)));
        var before = new Value(Input("(before).x", planner.NewColumn()), Input("(before).y", planner.NewColumn()));
        var perStep = Graph.Divide(Graph.One, Graph.Leaf(Op.Parameter, WholeStep));
        NotePositions = planner.Plan([.. Replace(before, model.Position)], stored: []);
        var velocity = model.Position.Zip(before, Graph.Subtract).Map(moved => Graph.Multiply(moved, perStep));
        MeasureVelocity = planner.Plan([.. Into(layout.StepVelocity, velocity)], stored: []);
    }

    /// <summary>Puts the springs and the push together where the position step looks for forces.</summary>
    public KernelProgram Forces { get; }
    public KernelProgram ForcesAndContacts { get; }

    /// <summary>Takes the other sums that only the positions decide, once for all the steps of the variables.</summary>
    public KernelProgram Geometry { get; }
    public KernelProgram Predict { get; }
    public KernelProgram Correct { get; }
    public KernelProgram NotePositions { get; }
    public KernelProgram MeasureVelocity { get; }

    /// <summary>Where the push is kept, if it changes as cells move.</summary>
    public Location? PushAt { get; }
    public bool PushIsConstant { get; }

    private static bool FollowsFromPositions(Node node) => node.VariesAtMost(Varies.WithPosition | Varies.WithCluster);

    private List<Store> Predictor()
    {
        // What Heun's method makes of du = −u/τ dt + kick, in one go: u (1 − z (1 − z/2)) + kick (1 − z/2).
        var z = Graph.Divide(H, Graph.Leaf(Op.Parameter, DriftTau));
        var share = Graph.Subtract(Graph.One, Graph.Multiply(z, Graph.Constant(0.5)));
        var memory = Graph.Subtract(Graph.One, Graph.Multiply(z, share));
        var kick = PolarityKick;
        return
        [
            .. Replace(
                NoiseDriven,
                NoiseDriven.Zip(kick, (before, added) =>
                    Graph.Make(Op.MultiplyAdd, before, memory, Graph.Multiply(added, share))
                )
            ),
            .. EulerStep(),
            .. Drifts().Zip(Stepped, (drift, places) => new Store(places.Rate, drift.Rate)),
        ];
    }

    private List<Store> Corrector()
    {
        var halfStep = Graph.Multiply(H, Graph.Constant(0.5));
        return
        [
            .. Drifts()
                .Zip(Stepped, (drift, places) =>
                {
                    var change = Graph.Subtract(drift.Rate, Input($"(first rate of {drift.Input.Name})", places.Rate));
                    return new Store(places.Value, Graph.Make(Op.MultiplyAdd, halfStep, change, drift.Input));
                }),
        ];
    }
}
