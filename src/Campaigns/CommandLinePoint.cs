using System.Globalization;

namespace Chemotaxis.Campaigns;

/// <summary>Reads one point from options, by the rules of a campaign file.</summary>
internal static class CommandLinePoint
{
    /// <summary>The point is for theory, so no time step is checked against it.</summary>
    public static Point Read(IEnumerable<(Parameter Parameter, string Option, string Text)> options, FileFinder find)
    {
        var values = new ValueReader(Scales.Default, find);
        List<Setting> settings = [.. options.Select(option => values.Read(new(option.Parameter.Name,
            double.TryParse(option.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : option.Text, new(option.Option))))];
        var given = new object?[Parameters.All.Count];
        foreach (var setting in settings) given[setting.Parameter.Index] = setting.Value;
        var point = Point.Restore(given);
        PointRules.CheckPhysics(point);
        Expansion.RefuseUnused(settings, [new(point, 1)]);
        return point;
    }
}
