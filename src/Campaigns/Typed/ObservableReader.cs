namespace Chemotaxis.Campaigns;

/// <summary>Reads <c>[observables]</c>, and checks each against the models of the campaign's points.</summary>
internal sealed class ObservableReader(ParameterSet declared, IReadOnlyList<PlannedPoint> points, Expansion expansion)
{
    /// <summary>The parameters that only observables name.</summary>
    public HashSet<Parameter> Constants { get; } = [];

    public List<Observable> Read(Section section)
    {
        List<Entry> entries = [.. section.Entries];
        if (entries.Count == 0)
            return [];
        if (entries.Count > OwnNames.MostObservables)
            throw entries[OwnNames.MostObservables]
                .Refuse($"is past the limit of {OwnNames.MostObservables} observables.");
        List<Point> kinds = [.. points.Select(planned => planned.Point.Bare).DistinctBy(TypedModel.Of)];
        return
        [
            .. entries
                .Select(entry => Read(entry, kinds))
                .OrderBy(observable => observable.Name, StringComparer.Ordinal),
        ];
    }

    /// <summary>It is enough that one model has all its names.</summary>
    private Observable Read(Entry entry, List<Point> kinds)
    {
        var name = OwnNames.NameOf(entry, declared);
        List<EquationException> lacks = [];
        string? text = null;
        SortedDictionary<string, object> constants = new(StringComparer.Ordinal);
        foreach (var point in kinds)
        {
            try
            {
                var (expression, lacked) = Check(entry, TypedModel.Of(point));
                text ??= Printer.Text(expression);
                foreach (var parameter in lacked.Where(parameter => !kinds.Exists(other => other.Uses(parameter))))
                {
                    var value = ConstantOf(parameter, point, entry);
                    if (!constants.TryAdd(parameter.Name, value) && !constants[parameter.Name].Equals(value))
                        throw entry.Refuse(
                            $"uses {parameter}, whose default differs between the points. Set it under [model]."
                        );
                }
            }
            catch (EquationException mistake) when (mistake.IsUnknownName)
            {
                lacks.Add(mistake);
            }
        }
        return new(
            name,
            text ?? throw lacks[0],
            string.Join(' ', constants.Select(each => $"{each.Key}={Parameter.Show(each.Value)}"))
        );
    }

    private (Expression Expression, List<Parameter> Lacked) Check(Entry entry, TypedModel typed)
    {
        var expression = typed.Equations.Read(entry.AsSource(), declared.NumberNames);
        typed.Equations.RefuseUnknownNames(expression, declared.NumberNames);
        lock (typed.Checked.Graph)
        {
            var value = typed.Checked.Observe(expression, "An observable");
            return (expression, [.. Observable.LackedBy(typed, value).Select(declared.Find).OfType<Parameter>()]);
        }
    }

    private object ConstantOf(Parameter parameter, Point point, Entry observable)
    {
        Constants.Add(parameter);
        // A value that a formula gives or names is kept in every row.
        if (points.Select(planned => planned.Point.Value(parameter)).Distinct().Take(2).ToList() is [{ } kept])
            return kept;
        if (expansion.WhereVaried(parameter) is { } origin)
            throw origin.Refuse(
                $"{parameter} cannot vary: the observable {observable.WrittenKey} uses it and no equation does, "
                    + "so it is a part of that observable. Write one for each value."
            );
        return expansion.SharedValue(parameter)
            ?? parameter.Default(point)
            ?? throw observable.Refuse($"uses {parameter}, which has no value.");
    }
}
