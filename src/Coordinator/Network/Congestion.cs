namespace Chemotaxis.Coordinator;

/// <summary>Set while storage is behind. Links then stop acknowledging, which holds their nodes back.</summary>
internal sealed class Congestion
{
    private volatile bool isOn;

    public bool IsOn
    {
        get => isOn;
        set => isOn = value;
    }
}
