namespace Chemotaxis.Model;

/// <summary>An <see cref="IForceLaw"/> in the precision T, as the pair loops take it.</summary>
internal interface IPairLaw<T>
{
    static virtual bool UsesDensity => false;

    static virtual Vector<T> Density(Vector<T> distance) => Vector<T>.Zero;

    Vector<T> Force(Vector<T> distance, Vector<T> densities);
}

/// <summary>A user's law, which is written in double.</summary>
internal struct UsersLaw<TLaw>(TLaw law) : IPairLaw<double>
    where TLaw : struct, IForceLaw
{
    public static bool UsesDensity
    {
        [MethodImpl(Jit.Inline)]
        get => TLaw.UsesDensity;
    }

    [MethodImpl(Jit.Inline)]
    public static Wide Density(Wide distance) => TLaw.Density(distance);

    [MethodImpl(Jit.Inline)]
    public Wide Force(Wide distance, Wide densities) => law.Force(distance, densities);
}
