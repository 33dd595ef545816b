namespace Chemotaxis.Model;

/// <summary>The choices of a point that decide what its terms are, unless equations replace them.</summary>
internal sealed record BuiltInTerms(
    bool IsRigid,
    string Field,
    bool Saturates,
    bool RegulatesPersistence,
    bool SensesAlone
)
{
    /// <summary>The built-in model in the language of equations. The hand-written kernels compute the same.</summary>
    public OrderedDictionary<string, string> Text()
    {
        OrderedDictionary<string, string> terms = new()
        {
            ["S"] = Saturates ? $"({Level}) / (1 + abs({Level}) / saturation)" : Level,
            ["cil"] = RegulatesPersistence ? "beta0 + beta" : "beta0 + beta * S",
            ["persistence"] = RegulatesPersistence ? "tau * S" : "tau",
            ["noise"] = "sigma",
            ["force"] = "if(d < 1, repulsion, adhesion / (range - 1)) * (1 - d)",
            ["drive"] = SensesAlone ? "p0 * grad(S) / persistence" : "[0, 0]",
            ["push"] = "[0, 0]",
        };
        if (IsRigid)
            return terms;
        const string density = Vocabulary.WarrenDensity;
        terms["force"] = $"warren_a * (1 - d / range) + warren_b * ({density} + {density}[j]) * max(1 - d, 0)";
        terms[density] = "6 / pi * (1 + sum(max(1 - d, 0)^2))";
        return terms;
    }

    private string Level =>
        Field switch
        {
            "exponential" => "s0 * exp(gradient / s0 * x)",
            "gaussian" => "s0 * exp(-((x - source_x)^2 + (y - source_y)^2) / (2 * source_width^2))",
            _ => "s0 + gradient * x",
        };

    /// <param name="given">A parameter's value; null for its default.</param>
    public static BuiltInTerms Of(Func<Parameter, object?> given) =>
        new(
            IsRigid: given(Parameters.Preset) is not "nonrigid",
            Field: given(Parameters.Field) as string ?? "linear",
            Saturates: given(Parameters.Saturation) is not null,
            RegulatesPersistence: given(Parameters.Regulates) is "persistence",
            SensesAlone: given(Parameters.P0) is double and not 0
        );
}
