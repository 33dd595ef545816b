namespace Chemotaxis.Model;

/// <summary>Moves a tile through time.</summary>
internal abstract class Integrator(ParticleData particles, Interactions interactions)
{
    protected ParticleData Particles { get; } = particles;
    protected Interactions Interactions { get; } = interactions;

    public static Integrator For(ParticleData particles, Interactions interactions, Point point) =>
        Signal.WithField(point, new Builder(particles, interactions, point));

    /// <summary>Brings forces and contacts up to date after cells were placed from outside.</summary>
    public void Refresh()
    {
        Particles.FillSpareLanes();
        Interactions.FindForcesAndContacts(double.PositiveInfinity);
    }

    /// <summary>Draws each polarity from its stationary distribution at the current positions.</summary>
    public abstract void StartPolarities();

    /// <summary>Takes the tile from one step of its trajectories to a later one.</summary>
    public abstract void Advance(long from, long to);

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
