namespace Chemotaxis.Model;

/// <summary>A force law, with all that the rest of the program must know of it.</summary>
internal abstract class ForceModel
{
    public static readonly ForceModel Springs = new SpringModel();
    public static readonly ForceModel Warren = new WarrenModel();
    public static readonly ForceModel Typed = new TypedForce();

    /// <summary>
    /// Whether a contact holds like a bond until it snaps. The stabilized integrator must watch for that.
    /// </summary>
    public virtual bool MakesBonds => false;

    public Interactions Create(ParticleData particles, Point point) =>
        point.IsMixed ? Create<float>(particles, point) : Create<double>(particles, point);

    /// <summary>How fast the stiffest vibration of a cluster of two or more cells relaxes.</summary>
    public abstract double FastestRate(Point point);

    /// <summary>Euler's scheme is refused a longer step than this.</summary>
    public virtual double StableStep(Point point) => double.PositiveInfinity;

    /// <summary>Where the limit is only known roughly, a longer step than this gets a warning.</summary>
    public virtual double LikelyStableStep(Point point) => double.PositiveInfinity;

    /// <summary>
    /// The nanoseconds that a pass over the pairs takes for each cell, given its share of the contacts.
    /// </summary>
    public abstract double Nanoseconds(Point point, double contacts, bool cellParallel);

    protected abstract Interactions Create<T>(ParticleData particles, Point point)
        where T : unmanaged;

    private sealed class SpringModel : ForceModel
    {
        public override bool MakesBonds => true;

        protected override Interactions Create<T>(ParticleData particles, Point point) =>
            Interactions.For<T, SpringForce<T>>(particles, point, new(point));

        public override double FastestRate(Point point) => SpringStiffness.FastestRate(point);

        public override double StableStep(Point point) =>
            point.Cells == 1 ? double.PositiveInfinity : 2 / FastestRate(point);

        public override double Nanoseconds(Point point, double contacts, bool cellParallel) =>
            (cellParallel ? 2.7 : 1.2) * contacts;
    }

    /// <summary>It is compiled with the rest of its equations, and its stiffness can only be tried.</summary>
    private sealed class TypedForce : ForceModel
    {
        protected override Interactions Create<T>(ParticleData particles, Point point) =>
            throw new NotSupportedException();

        public override double FastestRate(Point point) => 0;

        public override double Nanoseconds(Point point, double contacts, bool cellParallel) =>
            (point.Model.Packing.KeepsNeighbours ? Springs : Warren).Nanoseconds(point, contacts, cellParallel);
    }

    private sealed class WarrenModel : ForceModel
    {
        protected override Interactions Create<T>(ParticleData particles, Point point) =>
            Interactions.For<T, WarrenForce<T>>(particles, point, new(point));

        public override double FastestRate(Point point) => Slope(point) * Math.Min(point.Cells, 6);

        public override double LikelyStableStep(Point point) => 2 / Slope(point);

        public override double Nanoseconds(Point point, double contacts, bool cellParallel) =>
            cellParallel ? 7 * contacts : Math.Min(0.7 * (point.Cells - 1), 5 * contacts);

        /// <summary>
        /// The force's slope in a droplet, where ρ_i + ρ_j is about 6 and grows as much again under pressure.
        /// </summary>
        private static double Slope(Point point) =>
            Math.Abs(point[Parameters.WarrenA]) / point[Parameters.Range] + 12 * point[Parameters.WarrenB];
    }
}
