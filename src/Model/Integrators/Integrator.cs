namespace Chemotaxis.Model;

/// <summary>Moves a tile through time.</summary>
internal abstract class Integrator
{
    /// <summary>Brings forces and contacts up to date after cells were placed from outside.</summary>
    public abstract void Refresh(long step);

    /// <summary>Gives the placed cells their first polarities and variables.</summary>
    public abstract void Start(int firstReplicate);

    /// <summary>Takes the tile from one step of its trajectories to a later one.</summary>
    public abstract void Advance(long from, long to);

    /// <summary>Works out the velocities, where they are not simply the polarities.</summary>
    public virtual void PrepareSample() { }
}
