namespace Chemotaxis.Model;

/// <summary>How a trajectory ended. The numbers are stored, and never change.</summary>
public enum Outcome
{
    /// <summary>It ran to its end.</summary>
    Ok = 0,

    /// <summary>
    /// A position or polarity passed 10¹², or a number of a typed model turned NaN or infinite. With mixed
    /// arithmetic, also a cell that was more than 4,000 diameters from the first.
    /// </summary>
    Diverged = 1,

    /// <summary>A cell reached τ ≤ 0 or, with Euler's scheme, τ ≤ dt/2.</summary>
    TauVanished = 2,
}

internal static class Outcomes
{
    /// <summary>The values of the <c>status</c> column, by <see cref="Outcome"/>.</summary>
    public static readonly string[] Names = ["ok", "diverged", "tau_vanished"];

    public static string Explain(Outcome outcome, bool isMixed) =>
        outcome switch
        {
            Outcome.Diverged when isMixed => Explain(outcome, isMixed: false)
                + "; or try arithmetic = \"double\", which allows larger terms and cells over 4,000 diameters apart",
            Outcome.Diverged =>
                "a number grew without bound, or turned NaN; lower dt or the forces, or check the equations",
            Outcome.TauVanished => "a cell reached a place where tau * S <= 0; raise s0, or lower gradient or duration",
            _ => "it ran to its end",
        };
}
