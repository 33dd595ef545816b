namespace Chemotaxis.Model;

/// <summary>The terms of dp = ((p0 ∇S − p)/τ_i + β_i q_i) dt + σ √2 dW that every integrator shares.</summary>
internal readonly struct PolarityLaw<TField, TRegulation>(TField field, TRegulation regulation, LanePoints points)
    where TField : struct, ISignalField
    where TRegulation : struct, IRegulation
{
    public readonly TField Field = field;
    public readonly TRegulation Regulation = regulation;
    public readonly Wide P0 = points[Parameters.P0],
        Sigma = points[Parameters.Sigma];

    /// <summary>The τ of a cell at the origin, which is the drift estimator's.</summary>
    public Wide TauAtOrigin => Regulation.Tau(Field.At(default).Level);

    /// <summary>The polarity that a cell relaxes to: β_i τ_i q_i + p0 ∇S.</summary>
    [MethodImpl(Jit.Inline)]
    public Vector2Wide Target(Sensed signal, Vector2Wide contact) =>
        (signal.Slope * P0).Plus(contact, Regulation.Beta(signal.Level) * Regulation.Tau(signal.Level));

    /// <summary>Notes the cells whose τ_i has fallen to <paramref name="floor"/> or below.</summary>
    [MethodImpl(Jit.Inline)]
    public void WatchTau(ref CellBlock cell, Sensed signal, Wide floor)
    {
        if (TRegulation.VariesTau)
            cell.TauVanished |= Vector.AsVectorDouble(Vector.LessThanOrEqual(Regulation.Tau(signal.Level), floor));
    }

    [MethodImpl(Jit.Hot)]
    public void Start(ParticleData particles)
    {
        var normals = particles.Noise.Draw();
        for (var k = 0; k < normals.Length; k++)
        {
            ref var cell = ref particles.Blocks[k];
            var signal = Field.At(cell.Position);
            cell.TauVanished = Wide.Zero;
            WatchTau(ref cell, signal, Wide.Zero);
            cell.Noise = normals[k] * (Sigma * Vector.SquareRoot(Regulation.Tau(signal.Level)));
            cell.Polarity = Target(signal, cell.Contact) + cell.Noise;
        }
    }
}
