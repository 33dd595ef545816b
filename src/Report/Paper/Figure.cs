namespace Chemotaxis.Report;

/// <summary>One item of the paper: its panels by file name, and its claims.</summary>
internal sealed record Figure(
    string Title,
    string Caption,
    IReadOnlyList<(string Name, Chart Chart)> Panels,
    IReadOnlyList<Claim> Claims
)
{
    public Html Extra { get; init; } = Html.Empty;

    public Figure OnEqualScales() =>
        this with
        {
            Panels =
            [
                .. Panels.Select(panel => panel.Name).Zip(Chart.OnEqualScales(Panels.Select(panel => panel.Chart))),
            ],
        };
}
