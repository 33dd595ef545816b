using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>One cell in each lane.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct CellBlock<T>
    where T : unmanaged
{
    /// <summary>Where compiled kernels find the fields below, which are in this order.</summary>
    public static readonly Location PositionAt = new(IsInBlock: true, 0),
        ForceAt = new(IsInBlock: true, 2),
        ContactAt = new(IsInBlock: true, 4),
        TauVanishedAt = new(IsInBlock: true, 7),
        PolarityAt = new(IsInBlock: true, 8),
        NoiseAt = new(IsInBlock: true, 10);

    public Vector2Wide<T> Position;

    /// <summary>Σ F_ij and q_i = Σ û_ij. Euler's scheme reads them from <see cref="PairSums{T}"/>.</summary>
    public Vector2Wide<T> Force,
        Contact;

    public Vector<T> Density;

    /// <summary>Not zero once the cell has met a τ too short to go on.</summary>
    public Vector<T> TauVanished;

    public Vector2Wide<T> Polarity;

    /// <summary>The part of the polarity that the noise alone drives, for the drift estimator.</summary>
    public Vector2Wide<T> Noise;

    /// <summary>Copies a cell's own state. What follows from the positions has to be found again.</summary>
    [MethodImpl(Jit.Inline)]
    public void CopyLane(int lane, ref CellBlock<T> source, int sourceLane)
    {
        Position[lane] = source.Position[sourceLane];
        Polarity[lane] = source.Polarity[sourceLane];
        Noise[lane] = source.Noise[sourceLane];
        TauVanished.Lane(lane) = source.TauVanished.Lane(sourceLane);
    }
}

/// <summary>Where a cell is in a <see cref="ParticleData"/>.</summary>
internal readonly record struct Slot(int Block, int Lane)
{
    /// <summary>Its place when slots are counted lane by lane, and then block by block.</summary>
    public int Index
    {
        [MethodImpl(Jit.Inline)]
        get => Block * Wide.Count + Lane;
    }

    [MethodImpl(Jit.Inline)]
    public static Slot At(int index) => new((int)((uint)index / Wide.Count), index & (Wide.Count - 1));
}
