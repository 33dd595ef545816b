namespace Chemotaxis.Coordinator;

/// <summary>Where messages for the user go, and whether Akka's own are wanted too.</summary>
internal sealed record RunLog(Action<string> Say, bool Verbose = false);

/// <param name="Listen">Where to accept nodes; null to open no socket.</param>
/// <param name="Advertise">
/// The name by which nodes reach this machine, if not that of <paramref name="Listen"/>.
/// </param>
/// <param name="Postgres">Where to keep journals; null for a SQLite file in each folder.</param>
internal sealed record RunOptions(
    RunLog Log,
    double CheckpointEvery = 30,
    Endpoint? Listen = null,
    string? Advertise = null,
    PostgresStore? Postgres = null
);

/// <param name="Summary">Empty if the run was stopped before it could write one.</param>
internal sealed record RunResult(RunStatus Status, IReadOnlyList<SummaryRow> Summary, Accumulators Accumulators);
