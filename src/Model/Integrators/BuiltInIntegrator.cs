namespace Chemotaxis.Model;

/// <summary>An integrator for the built-in model, with hand-written kernels for each field and regulation.</summary>
internal abstract class BuiltInIntegrator(ParticleData particles, Interactions interactions) : Integrator
{
    protected ParticleData Particles { get; } = particles;
    protected Interactions Interactions { get; } = interactions;

    public static Integrator For(ParticleData particles, Interactions interactions, LanePoints points) =>
        Signal.WithField(points, new Builder(particles, interactions, points));

    public override void Refresh(long step)
    {
        Particles.FillSpareLanes();
        Interactions.FindForcesAndContacts(double.PositiveInfinity);
    }

    private sealed class Builder(ParticleData particles, Interactions interactions, LanePoints points)
        : IFieldUser<Integrator>
    {
        public Integrator Use<TField>(TField field)
            where TField : struct, ISignalField =>
            points.First.RegulatesPersistence
                ? Build(field, new PersistenceRegulation(points))
                : Build(field, new CilRegulation(points));

        private Integrator Build<TField, TRegulation>(TField field, TRegulation regulation)
            where TField : struct, ISignalField
            where TRegulation : struct, IRegulation
        {
            var polarity = new PolarityLaw<TField, TRegulation>(field, regulation, points);
            var point = points.First;
            if (point.IsStabilized)
                return new StabilizedIntegrator<TField, TRegulation>(particles, interactions, polarity, point);
            return interactions is Interactions<float> mixed
                ? new EulerIntegrator<float, TField, TRegulation>(mixed, polarity, point)
                : new EulerIntegrator<double, TField, TRegulation>((Interactions<double>)interactions, polarity, point);
        }
    }
}
