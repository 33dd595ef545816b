namespace Chemotaxis.Model;

/// <summary>Finds the first quantity of a failed trajectory that stopped being a number, by running it again.</summary>
internal static class FailureTrace
{
    /// <summary>
    /// Words such as "ratio turned NaN in cell 3 at t = 0.5"; null if the trajectory does not diverge.
    /// </summary>
    public static string? Explain(Point point, long seed, int replicate)
    {
        if (point.Model.Typed is not { Checked: var model })
            return null;
        var grid = TimeGrid.Of(point);
        var scout = new Pilot(point, seed, replicate);
        var lastSound = 0L;
        while (scout.Outcome == Outcome.Ok && scout.Step < grid.Steps)
        {
            lastSound = scout.Step;
            scout.AdvanceTo(grid.NextStop(scout.Step));
        }
        if (scout.Outcome != Outcome.Diverged)
            return null;

        var pilot = new Pilot(point, seed, replicate);
        pilot.AdvanceTo(lastSound);
        var before = pilot.Inputs();
        while (pilot.Outcome == Outcome.Ok && pilot.Step < scout.Step)
        {
            before = pilot.Inputs();
            pilot.AdvanceTo(pilot.Step + 1);
        }

        // The stabilized integrator can meet the trouble within its step, where some numbers have moved on already.
        var now = pilot.Inputs();
        var midway = now.ToDictionary(
            input => input.Key,
            input => input.Value.Zip(before[input.Key], (late, early) => double.IsFinite(late) ? late : early).ToArray()
        );
        string? SearchFirst(bool isMixed) =>
            pilot.Step == 0
                ? Search(Starts(model), model.NamesAtStart, pilot.Interpret(0, now, isMixed), point.Cells)
                : Search(Rates(model), model.Names, pilot.Interpret(pilot.Step - 1, before, isMixed), point.Cells);
        string? SearchMidway(bool isMixed) =>
            Search(Rates(model), model.Names, pilot.Interpret(pilot.Step, midway, isMixed), point.Cells);

        var found = SearchFirst(isMixed: false) ?? SearchMidway(isMixed: false);
        if (found is null && point.IsMixed)
        {
            found = (SearchFirst(isMixed: true) ?? SearchMidway(isMixed: true)) is { } rounded
                ? $"{rounded}, but only in mixed arithmetic, where a term between cells left float32's range,"
                : Scattering(pilot.Interpret(pilot.Step, now), point.Cells);
        }
        return FormattableString.Invariant($"{found ?? Runaway(now)} at t = {grid.Time(pilot.Step):G4}");
    }

    private static string? Scattering(Interpreter now, int cells) =>
        Enumerable
            .Range(1, cells - 1)
            .Any(cell => (now.PositionOf(cell) - now.PositionOf(0)).Length >= MixedArithmetic.Farthest)
            ? $"cells spread over more than {MixedArithmetic.Farthest:N0} diameters, the limit of mixed arithmetic,"
            : null;

    private static IEnumerable<(string Name, Node Root)> Starts(CheckedModel model) =>
        [
            .. model.Variables.Select(variable => ($"{variable.Input.Name}(0)", variable.Start)),
            .. model.StartPolarity.Components.Append(model.StartSpread).Select(node => ("p(0)", node)),
        ];

    public static IEnumerable<(string Name, Node Root)> Rates(CheckedModel model) =>
        [
            .. model.Variables.Select(variable => ($"d{variable.Input.Name}/dt", variable.Rate ?? variable.Input)),
            .. model.PolarityRate.Components.Append(model.Noise).Select(node => ("dp/dt", node)),
            .. model.Forces.Components.Concat(model.Push.Components).Select(node => ("v", node)),
        ];

    /// <summary>
    /// Follows a root that is not finite down to its cause, and names the last named quantity on the way.
    /// </summary>
    private static string? Search(
        IEnumerable<(string Name, Node Root)> roots,
        IReadOnlyDictionary<string, Value> names,
        Interpreter state,
        int cells
    )
    {
        foreach (var (rootName, root) in roots)
        {
            for (var cell = 0; cell < cells; cell++)
            {
                var trail = state.TraceNotFinite(root, cell);
                if (trail.Count == 0)
                    continue;
                string? NameOf(Node node) => names.FirstOrDefault(named => named.Value.Components.Contains(node)).Key;
                var name = trail.Select(NameOf).LastOrDefault(each => each is not null) ?? rootName;
                return $"{name} turned {(double.IsNaN(state.ValueOf(root, cell)) ? "NaN" : "infinite")} in cell {cell}";
            }
        }
        return null;
    }

    private static string Runaway(Dictionary<Node, double[]> inputs)
    {
        var own = inputs.Where(input => !input.Key.Name.StartsWith('('));
        var largest = own.MaxBy(input =>
            input.Value.Max(value => double.IsFinite(value) ? Math.Abs(value) : double.MaxValue)
        );
        return $"{largest.Key.Name} grew without bound";
    }
}
