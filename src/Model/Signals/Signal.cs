namespace Chemotaxis.Model;

/// <summary>Picks the field that a point names.</summary>
internal static class Signal
{
    public static TResult WithField<TResult>(LanePoints points, IFieldUser<TResult> user) =>
        points.First.Value(Parameters.Field) switch
        {
            "exponential" => WithReceptors(new ExponentialField(points), points.First, user),
            "gaussian" => WithReceptors(new GaussianField(points), points.First, user),
            _ => WithReceptors(new LinearField(points), points.First, user),
        };

    public static bool IsLinear(Point point) =>
        point.Value(Parameters.Field) is "linear" && point.Value(Parameters.Saturation) is null;

    /// <summary>The sensed signal and its slope at one position.</summary>
    public static (double Level, Vec Slope) At(Point point, Vec position) => WithField(point, new Probe(position));

    /// <summary>The τ of a cell at the origin, which is also the drift estimator's.</summary>
    public static double PersistenceAtOrigin(Point point) =>
        point[Parameters.Tau] * (ScalesTau(point) ? At(point, default).Level : 1);

    /// <summary>Whether τ is tau times one of the built-in fields.</summary>
    public static bool ScalesTau(Point point) =>
        point.RegulatesPersistence
        && !(point.Model.Typed is { } typed && (typed.Replaces("persistence") || typed.Replaces("S")));

    /// <summary>β_i τ_i at a level of the signal: the mean polarity that each contact gives.</summary>
    public static double BetaTau(Point point, double level) =>
        point[Parameters.Tau]
        * (
            point.RegulatesPersistence
                ? (point[Parameters.Beta0] + point[Parameters.Beta]) * level
                : point[Parameters.Beta0] + point[Parameters.Beta] * level
        );

    /// <summary>How fast that grows with the signal.</summary>
    public static double BetaTauPerSignal(Point point) =>
        (point[Parameters.Beta] + (point.RegulatesPersistence ? point[Parameters.Beta0] : 0)) * point[Parameters.Tau];

    private static TResult WithReceptors<TField, TResult>(TField field, Point point, IFieldUser<TResult> user)
        where TField : struct, ISignalField =>
        point.Value(Parameters.Saturation) is double saturation
            ? user.Use(new SaturatedField<TField>(field, saturation))
            : user.Use(field);

    private sealed class Probe(Vec position) : IFieldUser<(double, Vec)>
    {
        public (double, Vec) Use<TField>(TField field)
            where TField : struct, ISignalField
        {
            var sensed = field.At(new(position));
            return (sensed.Level[0], new(sensed.Slope.X[0], sensed.Slope.Y[0]));
        }
    }
}
