namespace Chemotaxis.Model;

/// <summary>
/// Every use of randomness. Each has streams of its own, so a new one disturbs no other. The numbers never change.
/// </summary>
internal enum Purpose
{
    PolarityNoise = 1,
    StartAngle = 2,
    OuterLayer = 3,
    Design = 4,
    Bootstrap = 5,
    VariableNoise = 6,
    StartValue = 7,
    StartValueAngle = 8,
    Probe = 9,
    PositionError = 10,
    Posterior = 11,
}
