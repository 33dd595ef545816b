namespace Chemotaxis.Campaigns;

/// <summary>Reads one point from options, by the rules of a campaign file.</summary>
internal static class CommandLinePoint
{
    public static double Number(Parameter parameter, string option, string text, Scales scales) =>
        Quantity.Number(
            new("The value", Quantity.NumberOrText(text), new(option)),
            parameter.Unit,
            parameter.Bounds,
            scales
        );

    /// <summary>The point is for theory, so no time step is checked against it.</summary>
    public static Point Read(IEnumerable<(Parameter Parameter, string Option, string Text)> options, FileFinder find)
    {
        var values = new ValueReader(ParameterSet.BuiltIn, Scales.Default, find);
        List<Setting> settings =
        [
            .. options.Select(option =>
                values.Read(new(option.Parameter.Name, Quantity.NumberOrText(option.Text), new(option.Option)))
            ),
        ];
        var given = values.Declared.NoValues();
        foreach (var setting in settings)
            given[setting.Parameter.Index] = setting.Value;
        var point = Point.Restore(values.Declared, given);
        PointRules.CheckPhysics(point);
        UnusedKeys.Check(settings, [new(point, 1)], warn: _ => { });
        return point;
    }
}
