namespace Chemotaxis.Campaigns;

/// <summary>A value that no point uses is most likely a slip.</summary>
internal static class UnusedKeys
{
    /// <summary>
    /// It is refused under the built-in model. Equations change from one try to the next, so there it is a warning.
    /// </summary>
    public static void Check(
        IEnumerable<Setting> settings,
        IReadOnlyCollection<PlannedPoint> points,
        Action<string> warn
    )
    {
        var hasEquations = points.Any(planned => planned.Point.Model.Typed is not null);
        foreach (var (parameter, _, origin) in settings.DistinctBy(setting => setting.Parameter))
        {
            if (points.Any(planned => planned.Point.Uses(parameter)))
                continue;
            if (parameter.OnlyWhen is { } condition && !hasEquations)
                throw origin.Refuse(
                    $"No point uses {parameter}, which applies only with {condition}. Remove it, "
                        + $"or change {condition.Parameter}."
                );
            warn($"{origin}: No equation uses {parameter}, so it has no effect.");
        }
    }
}
