using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace Chemotaxis.Model;

/// <summary>The shuffles that a lone trajectory needs to treat four links at once, on a machine of any vector width.</summary>
internal static class Quad
{
    /// <summary>Four plane vectors in order, from the first and third and from the second and fourth, as x and y.</summary>
    [MethodImpl(Jit.Inline)]
    public static Four Firsts(Four even, Four odd) => Avx.IsSupported ? Avx.UnpackLow(even, odd) : Vector256.Create(even[0], odd[0], even[2], odd[2]);

    [MethodImpl(Jit.Inline)]
    public static Four Seconds(Four even, Four odd) => Avx.IsSupported ? Avx.UnpackHigh(even, odd) : Vector256.Create(even[1], odd[1], even[3], odd[3]);

    /// <summary>Two values in memory as (a, b, a, b).</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe Four Twice(double* two) => Avx.IsSupported ? Avx.BroadcastVector128ToVector256(two) : Vector256.Create(Vector128.Load(two));

    /// <summary>(a, b, c, d) as (a, a, b, b).</summary>
    [MethodImpl(Jit.Inline)]
    public static Four LowerDoubled(Four value) =>
        Avx2.IsSupported ? Avx2.Permute4x64(value, 0b01_01_00_00) : Vector256.Create(value[0], value[0], value[1], value[1]);

    [MethodImpl(Jit.Inline)]
    public static Four UpperDoubled(Four value) =>
        Avx2.IsSupported ? Avx2.Permute4x64(value, 0b11_11_10_10) : Vector256.Create(value[2], value[2], value[3], value[3]);

    /// <summary>c − a × b, rounded once.</summary>
    [MethodImpl(Jit.Inline)]
    public static Four Subtract(Four a, Four b, Four c) => Fma.IsSupported ? Fma.MultiplyAddNegated(a, b, c) : Vector256.FusedMultiplyAdd(-a, b, c);

    [MethodImpl(Jit.Inline)]
    public static Four Density<TLaw>(Four distance) where TLaw : struct, IForceLaw => Wide.Count >= 4
        ? TLaw.Density(distance.AsVector()).AsVector256()
        : Vector256.Create(TLaw.Density(distance.GetLower().AsVector()).AsVector128(), TLaw.Density(distance.GetUpper().AsVector()).AsVector128());

    [MethodImpl(Jit.Inline)]
    public static Four Force<TLaw>(in TLaw law, Four distance, Four densities) where TLaw : struct, IForceLaw => Wide.Count >= 4
        ? law.Force(distance.AsVector(), densities.AsVector()).AsVector256()
        : Vector256.Create(
            law.Force(distance.GetLower().AsVector(), densities.GetLower().AsVector()).AsVector128(),
            law.Force(distance.GetUpper().AsVector(), densities.GetUpper().AsVector()).AsVector128());
}
