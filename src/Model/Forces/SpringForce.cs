namespace Chemotaxis.Model;

/// <summary>
/// repulsion · (1 − d) while cells overlap, and adhesion · (1 − d)/(range − 1) while their bond is stretched.
/// </summary>
internal readonly struct SpringForce<T>(Point point) : IPairLaw<T>
    where T : unmanaged
{
    private readonly Vector<T> squeezed = Precision<T>.InEveryLane(point[Parameters.Repulsion]),
        stretched = Precision<T>.InEveryLane(SpringStiffness.OfStretch(point));

    [MethodImpl(Jit.Inline)]
    public Vector<T> Force(Vector<T> distance, Vector<T> densities)
    {
        var isSqueezed = Vector.LessThan(distance, Vector<T>.One);
        var stiffness = Vector.ConditionalSelect(isSqueezed, squeezed, stretched);
        return WideMath.LessProduct(stiffness, stiffness, distance);
    }
}
