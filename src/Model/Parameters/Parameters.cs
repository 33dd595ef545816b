namespace Chemotaxis.Model;

/// <summary>The built-in parameters. Their names are the campaign keys and the column names.</summary>
internal static class Parameters
{
    public const int MostCells = 1_000_000;

    private static readonly List<Parameter> Declared = [];
    private static readonly Func<Point, object?> UsualBurnIn = ByPreset(0, 12.5);

    public static readonly Parameter Preset = Declare(
        new("preset", "Force law, and the defaults that go with it", Unit.None)
        {
            Choices = ["rigid", "nonrigid"],
            Default = _ => "rigid",
        }
    );

    private static readonly Condition WithSprings = new(Preset, "rigid"),
        WithWarren = new(Preset, "nonrigid");

    public static readonly Parameter StartShape = Declare(
        new("shape", "Starting arrangement, if not hexagonal layers", Unit.None) { IsShape = true }
    );

    public static readonly Parameter Cells = Declare(
        new("cells", "Number of cells", Unit.None)
        {
            Bounds = Bounds.Count(1, MostCells),
            Default = point => (double)(point.Shape?.Sites.Count ?? 7),
        }
    );

    public static readonly Parameter Spacing = Declare(
        new("spacing", "Distance between neighbours at the start", Unit.Length)
        {
            Bounds = Bounds.Positive,
            Default = point => IsRigid(point) || point.Shape is { IsNamed: false } ? 1 : 0.7,
        }
    );

    public static readonly Parameter Angle = Declare(
        new("angle", "Starting orientation; random if unset", Unit.Angle)
        {
            Bounds = new(-1e6, LowestAllowed: true, 1e6),
        }
    );

    public static readonly Parameter Field = Declare(
        new("field", "Form of the signal S", Unit.None)
        {
            Choices = ["linear", "exponential", "gaussian"],
            Default = _ => "linear",
            Neutral = "linear",
        }
    );

    private static readonly Condition WithSlope = new(Field, "linear", "exponential"),
        WithSource = new(Field, "gaussian");

    public static readonly Parameter S0 = Declare(
        new("s0", "Signal at the origin, or at the peak of a Gaussian source", Unit.None) { Default = Always(1) }
    );

    public static readonly Parameter Gradient = Declare(
        new("gradient", "Slope of the signal along x, at the origin", Unit.PerLength)
        {
            OnlyWhen = WithSlope,
            Default = ByPreset(0.025, 0.1),
        }
    );

    public static readonly Parameter SourceX = Declare(
        new("source_x", "Position of the source along x", Unit.Length) { OnlyWhen = WithSource, Default = Always(20) }
    );

    public static readonly Parameter SourceY = Declare(
        new("source_y", "Position of the source along y", Unit.Length) { OnlyWhen = WithSource, Default = Always(0) }
    );

    public static readonly Parameter SourceWidth = Declare(
        new("source_width", "Standard deviation of the source", Unit.Length)
        {
            OnlyWhen = WithSource,
            Bounds = Bounds.Positive,
            Default = Always(20),
        }
    );

    public static readonly Parameter Saturation = Declare(
        new("saturation", "K in the sensed signal S/(1 + S/K); none if unset", Unit.None) { Bounds = Bounds.Positive }
    );

    public static readonly Parameter Regulates = Declare(
        new("regulates", "What the signal scales: contact inhibition or τ", Unit.None)
        {
            Choices = ["cil", "persistence"],
            Default = _ => "cil",
        }
    );

    public static readonly Parameter Tau = Declare(
        new("tau", "Persistence time of the polarity", Unit.Time) { Bounds = Bounds.Positive, Default = Always(1) }
    );

    public static readonly Parameter Sigma = Declare(
        new("sigma", "Strength of the polarity noise", Unit.NoiseStrength)
        {
            Bounds = Bounds.NotNegative,
            Default = Always(1),
        }
    );

    public static readonly Parameter Beta = Declare(
        new("beta", "Contact inhibition per unit of signal", Unit.Acceleration) { Default = ByPreset(20, 1) }
    );

    public static readonly Parameter Beta0 = Declare(
        new("beta0", "Contact inhibition without signal", Unit.Acceleration) { Default = Always(0) }
    );

    public static readonly Parameter P0 = Declare(
        new("p0", "Each cell's own gradient sensing: the null model", Unit.Diffusivity)
        {
            Default = Always(0),
            Neutral = 0.0,
        }
    );

    public static readonly Parameter Range = Declare(
        new("range", "Distance within which cells are in contact", Unit.Length)
        {
            Bounds = Bounds.Above(1) with { Limit = 100 },
            Default = Always(1.2),
        }
    );

    public static readonly Parameter Repulsion = Declare(
        new("repulsion", "Spring force at full overlap", Unit.Velocity)
        {
            OnlyWhen = WithSprings,
            Bounds = Bounds.NotNegative,
            Default = Always(500),
        }
    );

    public static readonly Parameter Adhesion = Declare(
        new("adhesion", "Spring force at which a bond breaks", Unit.Velocity)
        {
            OnlyWhen = WithSprings,
            Bounds = Bounds.NotNegative,
            Default = Always(500),
        }
    );

    public static readonly Parameter WarrenA = Declare(
        new("warren_a", "Pair term of the Warren force; negative attracts", Unit.Velocity)
        {
            OnlyWhen = WithWarren,
            Default = Always(-23.1),
        }
    );

    public static readonly Parameter WarrenB = Declare(
        new("warren_b", "Density term of the Warren force", Unit.Velocity)
        {
            OnlyWhen = WithWarren,
            Bounds = Bounds.NotNegative,
            Default = Always(7.35),
        }
    );

    public static readonly Parameter Duration = Declare(
        new("duration", "Length of a trajectory", Unit.Time) { Bounds = Bounds.Positive, Default = ByPreset(6, 50) }
    );

    public static readonly Parameter BurnIn = Declare(
        new("burn_in", "Time before the averages begin; a quarter of a duration that the default would fill", Unit.Time)
        {
            Bounds = Bounds.NotNegative,
            Default = point =>
                UsualBurnIn(point) is double usual && usual >= point[Duration]
                    ? point[Duration] / 4
                    : UsualBurnIn(point),
        }
    );

    public static readonly Parameter SampleEvery = Declare(
        new("sample_every", "Time between samples", Unit.Time) { Bounds = Bounds.Positive, Default = Always(0.05) }
    );

    public static readonly Parameter Integrator = Declare(
        new("integrator", "Time-stepping scheme", Unit.None)
        {
            Choices = ["euler", "stabilized"],
            Default = _ => "euler",
        }
    );

    public static readonly Parameter Dt = Declare(
        new("dt", "Time step; the stabilized integrator chooses its own", Unit.Time)
        {
            Bounds = Bounds.Positive,
            Default = ByPreset(1e-4, 5e-3),
        }
    );

    public static readonly Parameter Equations = Declare(
        new("equations", "A model of your own, or the name of a file that holds one", Unit.None) { IsEquations = true }
    );

    public static readonly Parameter Arithmetic = Declare(
        new("arithmetic", "Precision of the terms between cells; mixed takes them in float32", Unit.None)
        {
            Choices = ["double", "mixed"],
            Default = _ => "double",
            Neutral = "double",
        }
    );

    public static IReadOnlyList<Parameter> BuiltIn => Declared;

    private static bool IsRigid(Point point) => point.Value(Preset) is "rigid";

    private static Parameter Declare(Parameter parameter)
    {
        parameter.Index = Declared.Count;
        parameter.IsBuiltIn = true;
        Declared.Add(parameter);
        return parameter;
    }

    private static Func<Point, object?> Always(double value) => ByPreset(value, value);

    private static Func<Point, object?> ByPreset(double rigid, double nonrigid)
    {
        // Boxed once, so that a million points share their defaults.
        object forRigid = rigid,
            forNonrigid = nonrigid;
        return point => IsRigid(point) ? forRigid : forNonrigid;
    }
}
