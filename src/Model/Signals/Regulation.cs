namespace Chemotaxis.Model;

/// <summary>How the signal sets a cell's contact inhibition β_i and its persistence time τ_i.</summary>
internal interface IRegulation
{
    static abstract bool VariesTau { get; }

    Wide Beta(Wide signal);

    Wide Tau(Wide signal);

    /// <summary>1/τ_i.</summary>
    Wide Rate(Wide signal);
}

/// <summary>β_i = beta0 + beta · S, and τ_i = tau.</summary>
internal readonly struct CilRegulation(LanePoints points) : IRegulation
{
    private readonly Wide beta0 = points[Parameters.Beta0],
        beta = points[Parameters.Beta];
    private readonly Wide tau = points[Parameters.Tau],
        rate = Wide.One / points[Parameters.Tau];

    public static bool VariesTau => false;

    [MethodImpl(Jit.Inline)]
    public Wide Beta(Wide signal) => WideMath.Fma(beta, signal, beta0);

    [MethodImpl(Jit.Inline)]
    public Wide Tau(Wide signal) => tau;

    [MethodImpl(Jit.Inline)]
    public Wide Rate(Wide signal) => rate;
}

/// <summary>β_i = beta0 + beta, and τ_i = tau · S.</summary>
internal readonly struct PersistenceRegulation(LanePoints points) : IRegulation
{
    private readonly Wide beta = points[Parameters.Beta0] + points[Parameters.Beta],
        tau = points[Parameters.Tau];

    public static bool VariesTau => true;

    [MethodImpl(Jit.Inline)]
    public Wide Beta(Wide signal) => beta;

    [MethodImpl(Jit.Inline)]
    public Wide Tau(Wide signal) => tau * signal;

    [MethodImpl(Jit.Inline)]
    public Wide Rate(Wide signal) => Wide.One / Tau(signal);
}
