using System.Collections.Concurrent;

namespace Chemotaxis.Model;

/// <summary>
/// The programs for one model and one list of observables. All points and threads share them, so each pass is
/// compiled once in a process.
/// </summary>
internal sealed class CompiledModel
{
    private static readonly ConcurrentDictionary<(TypedModel, bool, bool, string), CompiledModel> Known = new();

    /// <param name="moves">False for the built-in model, which has kernels of its own and is only observed.</param>
    private CompiledModel(TypedModel typed, bool moves, bool isMixed, IReadOnlyList<Observable> observables)
    {
        var model = typed.Checked;
        var layout = new ColumnLayout(model.Variables.Count, HasOwnVelocity: moves, Streams: (model.Kicks + 1) / 2);
        Model = model;
        Planner = new(model.Graph, layout.Carried + 2, isMixed);
        PlaceInputs(layout);
        if (moves)
            Scheme = typed.IsStabilized
                ? new SplitScheme(model, Planner, layout)
                : new EulerScheme(model, Planner, layout);

        // Measurements are few, so they keep every digit.
        Planner.IsMixed = false;
        Observed =
        [
            .. observables
                .Select(observable => (observable, Mean: observable.MeanIn(typed)))
                .Where(each => each.Mean is not null)
                .Cast<(Observable, Node)>(),
        ];
        Observe = Planner.PlanTotals(Observed.Select(each => each.Mean), Scheme?.Current ?? (IEnumerable<Node>)[]);
        Layout = layout with { Width = Planner.Columns };
        var everything = Node.Needs([.. typed.Operations, .. Observed.Select(each => each.Mean)]);
        ReadsStepVelocity = everything.Any(node =>
            node is { Op: Op.Input, Name: Inputs.StepVelocityX or Inputs.StepVelocityY }
        );
    }

    public CheckedModel Model { get; }
    public Planner Planner { get; }
    public ColumnLayout Layout { get; }
    public Scheme? Scheme { get; }
    public bool ReadsStepVelocity { get; }

    /// <summary>The observables whose names this model has, each with its mean over the cells.</summary>
    public IReadOnlyList<(Observable Observable, Node Mean)> Observed { get; }
    public KernelProgram Observe { get; }

    /// <summary>Null for the built-in model without observables, which needs nothing compiled.</summary>
    public static CompiledModel? For(Point point, IReadOnlyList<Observable> observables)
    {
        var moves = point.Model.Typed is not null;
        if (!moves && observables.Count == 0)
            return null;
        // The built-in stabilized integrator keeps no velocity, so there an observable takes it from the forces.
        var typed = point.Model.Typed
            ?? TypedModel.For(EquationSet.Empty, each => each == Parameters.Integrator ? null : point.Value(each));
        var isMixed = moves && point.IsMixed;
        var key = (typed, moves, isMixed, string.Join('\n', observables));
        lock (typed.Checked.Graph)
            return Known.GetOrAdd(key, _ => new(typed, moves, isMixed, observables));
    }

    private void PlaceInputs(ColumnLayout layout)
    {
        (string Name, Location Place)[] given =
        [
            (Inputs.X, CellBlock.PositionAt),
            (Inputs.Y, CellBlock.PositionAt.Next),
            (Inputs.PolarityX, CellBlock.PolarityAt),
            (Inputs.PolarityY, CellBlock.PolarityAt.Next),
            (Inputs.StepVelocityX, layout.StepVelocity),
            (Inputs.StepVelocityY, layout.StepVelocity.Next),
            (Inputs.StartX, layout.StartPosition),
            (Inputs.StartY, layout.StartPosition.Next),
            (Inputs.Cell, layout.CellNumber),
        ];
        foreach (var (name, place) in given)
            Planner.Places[Model.Graph.Leaf(Op.Input, name)] = place;
        foreach (var (index, variable) in Model.Variables.Index())
            Planner.Places[variable.Input] = Location.Column(index);
        foreach (var draw in Model.StartDraws)
            Planner.PlaceOf(draw);
    }
}
