namespace Chemotaxis.Model;

/// <summary>
/// A physical dimension, as powers of the model's length (one cell diameter) and time (one persistence time).
/// </summary>
internal sealed record Unit(string Name, double LengthPower, double TimePower)
{
    public static readonly Unit None = new("", 0, 0);
    public static readonly Unit Angle = new("rad", 0, 0);
    public static readonly Unit Length = new("length", 1, 0);
    public static readonly Unit Time = new("time", 0, 1);
    public static readonly Unit PerLength = new("1/length", -1, 0);
    public static readonly Unit Velocity = new("length/time", 1, -1);
    public static readonly Unit Acceleration = new("length/time^2", 1, -2);
    public static readonly Unit Diffusivity = new("length^2/time", 2, -1);
    public static readonly Unit NoiseStrength = new("length/time^1.5", 1, -1.5);
}
