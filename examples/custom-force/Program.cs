using System.Numerics;
using Chemotaxis.Model;

// Softer bonds stretch further, and a wider cluster spans more of the gradient.
var point = Point.Of(("cells", 19), ("duration", 2));
Console.WriteLine($"rigid theory    {Prediction.For(point)?.Velocity.X:F4}");
Console.WriteLine($"springs         {Velocity(Simulator.Run(point, replicates: 32)):F4}");
Console.WriteLine(
    $"stiffening law  {Velocity(Simulator.Run(point, new StiffeningBond(100, 20_000), replicates: 32)):F4}"
);

static double Velocity(IEnumerable<Trajectory> trajectories) => trajectories.Average(trajectory => trajectory.Drift.X);

/// <summary>A bond that is soft at rest and stiffens as it is strained: F = k s + c s³, with s = 1 − d.</summary>
internal readonly struct StiffeningBond(double linear, double cubic) : IForceLaw
{
    public Vector<double> Force(Vector<double> distance, Vector<double> densities)
    {
        var strain = Vector<double>.One - distance;
        return strain * linear + strain * strain * strain * cubic;
    }
}
