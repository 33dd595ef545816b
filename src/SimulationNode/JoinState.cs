namespace Chemotaxis.SimulationNode;

/// <summary>What a node has seen of its campaign so far.</summary>
internal enum JoinPhase
{
    /// <summary>Nothing yet. A campaign that is marked done may be about to be extended.</summary>
    Arriving,

    /// <summary>The folder has said that the campaign is unfinished, so a later mark of done is final.</summary>
    Expected,

    /// <summary>It has worked for the campaign, so the coordinator is known to reach it.</summary>
    Rejoining,
}

internal enum JoinStep
{
    Leave,
    GiveUp,
    WaitForExtension,
    Connect,
}

/// <summary>The join files that a node can read just now.</summary>
/// <param name="Copy">The one that it was given.</param>
/// <param name="Original">The coordinator's own, which alone is kept up to date.</param>
internal sealed record JoinFiles(JoinFile? Copy, JoinFile? Original);

/// <summary>A node between sessions. It has no clock, files or network.</summary>
/// <param name="Waited">Since the start, or since it last worked.</param>
/// <param name="IsCopyOutdated">The copy said that the campaign was done, and yet there was work.</param>
internal sealed record JoinState(
    JoinPhase Phase = JoinPhase.Arriving,
    TimeSpan Waited = default,
    bool IsCopyOutdated = false
)
{
    public static readonly TimeSpan GraceWhenDone = TimeSpan.FromSeconds(15);

    /// <summary>A longer attempt means that the process was frozen, which must not use up its patience.</summary>
    private static readonly TimeSpan LongestAttempt = TimeSpan.FromSeconds(25);

    public JoinState AfterReading(JoinFiles files) =>
        this with
        {
            Phase = Phase == JoinPhase.Arriving && files.Original is { Finished: false } ? JoinPhase.Expected : Phase,
            IsCopyOutdated = IsCopyOutdated && files.Copy is { Finished: true },
        };

    public static JoinState AfterWorking(JoinFiles files) =>
        new(JoinPhase.Rejoining, IsCopyOutdated: files.Copy is { Finished: true });

    public JoinState AfterFailing(TimeSpan attempt) =>
        this with
        {
            Waited = Waited + (attempt < LongestAttempt ? attempt : LongestAttempt),
        };

    public bool SeemsDone(JoinFiles files) =>
        files.Original?.Finished ?? (files.Copy is { Finished: true } && !IsCopyOutdated);

    public JoinStep Next(JoinFiles files, TimeSpan patience)
    {
        var isOutOfPatience = Waited >= patience;
        if (!SeemsDone(files))
            return isOutOfPatience ? JoinStep.GiveUp : JoinStep.Connect;
        if (Phase != JoinPhase.Arriving || Waited >= GraceWhenDone || isOutOfPatience)
            return JoinStep.Leave;
        // With only a copy, the one way to learn of an extension is to call.
        return files.Original is null ? JoinStep.Connect : JoinStep.WaitForExtension;
    }
}
