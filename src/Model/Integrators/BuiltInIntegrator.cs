namespace Chemotaxis.Model;

/// <summary>An integrator for the built-in model, with hand-written kernels for each field and regulation.</summary>
internal abstract class BuiltInIntegrator(ParticleData particles, Interactions interactions) : Integrator
{
    protected ParticleData Particles { get; } = particles;
    protected Interactions Interactions { get; } = interactions;

    public static Integrator For(ParticleData particles, Interactions interactions, Point point) =>
        Signal.WithField(point, new Builder(particles, interactions, point));

    public override void Refresh(long step)
    {
        Particles.FillSpareLanes();
        Interactions.FindForcesAndContacts(double.PositiveInfinity);
    }

    private sealed class Builder(ParticleData particles, Interactions interactions, Point point)
        : IFieldUser<Integrator>
    {
        public Integrator Use<TField>(TField field)
            where TField : struct, ISignalField =>
            point.RegulatesPersistence
                ? Build(field, new PersistenceRegulation(point))
                : Build(field, new CilRegulation(point));

        private Integrator Build<TField, TRegulation>(TField field, TRegulation regulation)
            where TField : struct, ISignalField
            where TRegulation : struct, IRegulation
        {
            var polarity = new PolarityLaw<TField, TRegulation>(field, regulation, point);
            return point.IsStabilized
                ? new StabilizedIntegrator<TField, TRegulation>(particles, interactions, polarity, point)
                : new EulerIntegrator<TField, TRegulation>(particles, interactions, polarity, point);
        }
    }
}
