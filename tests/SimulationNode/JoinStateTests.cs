using Chemotaxis.Protocol;
using Chemotaxis.SimulationNode;

namespace Chemotaxis.Tests;

public class JoinStateTests
{
    private static readonly JoinFile Open = new("host", 1, 1, 1, Finished: false, "", [], []),
        Done = Open with { Finished = true };
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [Fact]
    public void A_mark_of_done_is_final_at_once_only_for_a_node_that_saw_the_campaign_open()
    {
        var arriving = new JoinState().AfterReading(new(Done, Done));
        Assert.Equal(JoinStep.WaitForExtension, arriving.Next(new(Done, Done), Patience));
        Assert.Equal(JoinStep.Leave, arriving.AfterFailing(JoinState.GraceWhenDone).Next(new(Done, Done), Patience));
        Assert.Equal(JoinStep.Leave, arriving.AfterReading(new(Open, Open)).Next(new(Done, Done), Patience));
    }

    [Fact]
    public void An_outdated_copy_is_not_believed_and_being_frozen_costs_little_patience()
    {
        var copyAlone = new JoinFiles(Done, null);
        var frozen = JoinState.AfterWorking(copyAlone).AfterFailing(TimeSpan.FromHours(1)).AfterReading(copyAlone);
        Assert.Equal(JoinStep.Connect, frozen.Next(copyAlone, Patience));
        Assert.Equal(JoinStep.GiveUp, frozen.Next(copyAlone, TimeSpan.FromSeconds(20)));
    }
}
