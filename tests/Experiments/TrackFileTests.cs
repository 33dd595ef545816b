using System.Text;
using Chemotaxis.Experiments;

namespace Chemotaxis.Tests;

public class TrackFileTests : Sandbox
{
    private const string Session = """
        <?xml version="1.0"?>
        <TrackMate><Model spatialunits="micron" timeunits="min"><AllSpots><SpotsInFrame>
        <Spot ID="1" FRAME="0" POSITION_T="0" POSITION_X="0" POSITION_Y="0"/><Spot ID="2" FRAME="1" POSITION_T="2" POSITION_X="3" POSITION_Y="4"/>
        <Spot ID="3" FRAME="3" POSITION_T="6" POSITION_X="6" POSITION_Y="4"/><Spot ID="4" FRAME="0" POSITION_T="0" POSITION_X="9" POSITION_Y="9"/>
        <Spot ID="5" FRAME="1" POSITION_T="2" POSITION_X="8" POSITION_Y="9"/></SpotsInFrame></AllSpots>
        <AllTracks><Track TRACK_ID="7"><Edge SPOT_SOURCE_ID="3" SPOT_TARGET_ID="2"/><Edge SPOT_SOURCE_ID="1" SPOT_TARGET_ID="2"/></Track>
        <Track TRACK_ID="8"><Edge SPOT_SOURCE_ID="4" SPOT_TARGET_ID="5"/></Track></AllTracks>
        <FilteredTracks><TrackID TRACK_ID="7"/></FilteredTracks></Model></TrackMate>
        """;

    /// <summary>
    /// One track in each layout: (0, 0), (3, 4) and, after a gap, (6, 4). The last word is what the file lacks.
    /// </summary>
    private static readonly (string Format, string Text, string Lacks)[] Layouts =
    [
        (
            "TrackMate CSV",
            "LABEL,ID,TRACK_ID,POSITION_X,POSITION_Y,POSITION_T,FRAME\nLabel,Spot ID,Track ID,X,Y,T,Frame\n"
                + "Label,Spot ID,Track ID,X,Y,T,Frame\n,,,(µm),(µm),(sec),\nc,3,0,6,4,360,3\na,1,0,0,0,0,0\n"
                + "b,2,0,3,4,120,1\nd,4,,9,9,0,0\n",
            ""
        ),
        (
            "TrackMate CSV",
            "Label,ID,TRACK_ID,POSITION_X,POSITION_Y,POSITION_T,FRAME\na,1,0,0,0,0,0\nb,2,0,3,4,1,1\nc,3,0,6,4,3,3\n"
                + "d,4,None,9,9,0,0\n",
            "both"
        ),
        (
            "TrackMate XML",
            "<Tracks spaceUnits='nm' frameInterval='120' timeUnits='s'><particle><detection t='0' x='0' y='0'/><detection t='1' x='3000' y='4000'/><detection t='3' x='6000' y='4000'/></particle></Tracks>",
            ""
        ),
        ("TrackMate session", Session, ""),
        (
            "Manual Tracking",
            " \tTrack n°\tSlice n°\tX\tY\tDistance\n1\t1\t1\t0\t0\t-1\n2\t1\t2\t3\t4\t5\n3\t1\t4\t6\t4\t3\n",
            "both"
        ),
        ("ibidi", "Line,Track N,Time Sample N,X,Y\n1,1,1,0,0\n2,1,2,3,4\n3,1,4,6,4\n", "both"),
        (
            "MTrackJ",
            "Nr\tTID\tPID\tx [micron]\ty [micron]\tt [sec]\tv [micron/sec]\n1\t1\t1\t0\t0\t0\tNA\n"
                + "2\t1\t2\t3\t4\t120\t1\n3\t1\t3\t6\t4\t360\t1\n",
            ""
        ),
        (
            "MTrackJ data",
            "MTrackJ 1.5.1 Data File\nAssembly 1\nCluster 1\nTrack 1\nPoint 1 0 0 1.0 1.0 1.0\nPoint 2 3 4 1.0 2.0 "
                + "1.0\nPoint 3 6 4 1.0 4.0 1.0\nEnd of MTrackJ Data File\n",
            "both"
        ),
        (
            "Imaris",
            "\nPosition\n ==== \nPosition X,Position Y,Position Z,Unit,Category,Time,Parent,ID,\n"
                + "0,0,1,um,Spot,1,1000000001,1,\n3,4,1,um,Spot,2,1000000001,2,\n6,4,1,um,Spot,4,1000000001,3,\n",
            "time"
        ),
        (
            "MetaMorph",
            "\"Image Name\", \"Object #\", \"Frame #\", \"X\", \"Y\"\n\"a\", 1, 1, 0, 0\n\"a\", 1, 2, 3, "
                + "4\n\"Image Name\", \"Object #\", \"Frame #\", \"X\", \"Y\"\n\"a\", 1, 4, 6, 4\n",
            "both"
        ),
        ("trackpy", "frame,y,x,mass,frame,particle\n0,0,0,5,0,1.0\n1,4,3,5,1,1\n3,4,6,5,3,1.0\n", "both"),
        (
            "btrack",
            "ID t x y z parent root state dummy\r\n1.0 0.0 0 0 0 1 1 5 0.0 9\r\n1.0 1.0 3 4 0 1 1 5 0.0 9\r\n1.0 2.0 "
                + "5 5 0 1 1 5 1.0 9\r\n1.0 3.0 6 4 0 1 1 5 0.0 9\r\n",
            "both"
        ),
        ("napari", "track_id,t,y,x\n1,0,0,0\n1,1,4,3\n1,3,4,6\n", "both"),
        (
            "a table",
            "sep=;\nMy cells\n\nCell;Time (h);x_mm;y_mm\nA;0;0;0\nA;0,0333333333333;0,003;0,004\nA;0,1;0,006;0,004\n"
                + ";;;\n",
            ""
        ),
        ("a table", "\"track\" \"frame\" \"x\" \"y\"\n\"1\" 1 0  0 0\n\"2\" 1 1  3 4\n\"3\" 1 3  6 4\n", "both"),
    ];

    public static TheoryData<int> EveryLayout => [.. Enumerable.Range(0, Layouts.Length)];

    private static TrackOptions Given(string lacks = "both") =>
        new(key => $"--{key}", lacks is "both" or "time" ? 2 : null, lacks is "both" ? 1 : null);

    private static Footage Read(byte[] content, TrackOptions options) =>
        Footage.Of([TrackFiles.Read("tracks", () => new MemoryStream(content), options)], options);

    private static Footage Read(string text, TrackOptions options = null) =>
        Read(Encoding.UTF8.GetBytes(text), options ?? Given());

    [Theory, MemberData(nameof(EveryLayout))]
    public void Each_layout_is_recognised_in_any_encoding_and_no_unit_is_guessed(int layout)
    {
        var (format, text, lacks) = Layouts[layout];
        byte[][] files =
        [
            Encoding.UTF8.GetBytes(text),
            Encoding.Latin1.GetBytes(text),
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text.ReplaceLineEndings("\r\n"))],
        ];
        Assert.All(files, file =>
        {
            var footage = Read(file, Given(lacks));
            Assert.Contains(format, footage.Files[0].Understood[0]);
            Assert.Equal([0, 1, 3], footage.Movie.Frames);
            Assert.Equal([new(0, 0), new(3, 4), new Vec(6, 4)], footage.Movie.Positions);
            Assert.Equal(2, footage.Interval, 1e-9);
        });
        if (lacks != "")
            Assert.Contains(
                lacks == "time" ? "--frame_interval" : "--pixel_size",
                Assert.Throws<BadInputException>(() => Read(text, Given(""))).Message
            );
    }

    [Fact]
    public void The_interval_comes_from_the_steps_within_tracks()
    {
        static string Table(string header, Func<int, int, string> row) =>
            header + string.Concat(Enumerable.Range(0, 100).Select(k => $"\n{k / 20},{row(k / 20, k % 20)},{k},0"));
        var staggered = Read(
            Table("track,t (s),x (um),y (um)", (track, frame) => $"{300 * frame + 70 * track}"),
            Given("")
        );
        var paused = Read(
            Table("track,frame,t (min),x (um),y (um)", (_, frame) => $"{frame},{5 * frame + frame / 10 * 120}"),
            Given("")
        );
        Assert.Equal((5, 5), (staggered.Interval, paused.Interval));
        Assert.True(staggered.Movie.GoesOn(80, 19));
        Assert.Contains("paused", paused.Files[0].Understood[^1]);

        var rounded = Table("track,t (min),x (um),y (um)", (_, frame) => $"{Math.Floor(1.5 * frame)}");
        Assert.Contains("one pace", Assert.Throws<BadInputException>(() => Read(rounded, Given(""))).Message);
        Assert.True(Read(rounded, Given("") with { FrameInterval = 1.5 }).Movie.GoesOn(0, 19));
    }

    [Fact]
    public void Parquet_of_other_writers_is_read()
    {
        var rows = "(7::bigint, 0::smallint, 0::float, 0.0), (7, 1, 3, 4.0), (null, 2, 1, 1.0), (7, 3, 6, 4.0)";
        Duck.Query($"copy (from (values {rows}) t(particle, frame, x, y)) to '{PathOf("t.parquet")}'");
        Assert.Equal(
            [new(0, 0), new(3, 4), new Vec(6, 4)],
            TrackFiles.Read([PathOf("t.parquet")], Given()).Movie.Positions
        );
    }

    [Fact]
    public void A_track_that_splits_is_cut_there_whether_or_not_the_file_has_its_links()
    {
        var table = Read("track,frame,x,y\n1,0,0,0\n1,1,1,0\n1,2,2,5\n1,2,2,-5\n1,3,3,-6\n1,3,3,6\n");
        Assert.Equal(["1", "1~2", "1~3"], table.Names.Select(name => name.Name));
        Assert.Equal([0, 0, 5, 6, -5, -6], table.Movie.Positions.Select(position => position.Y));

        var forked = Session.Replace(
            "<Edge SPOT_SOURCE_ID=\"1\"",
            "<Edge SPOT_SOURCE_ID=\"5\" SPOT_TARGET_ID=\"3\"/><Edge SPOT_SOURCE_ID=\"1\""
        );
        Assert.Equal([0, 1], Read(forked).Movie.Frames);
    }

    [Theory]
    [InlineData("track,frame,x,y\n1,0,0,0\n1,1,abc,0\n", "row 3, column x")]
    [InlineData("track,frame,x,y\n1,0,0,0\n1,1,3\n", "fewer cells")]
    [InlineData("track,frame,x,y\n1,0,0,5,0,5\n1,1,3,5,4,5\n", "decimal commas")]
    [InlineData("track,frame,x,y\n1,0.5,0,0\n1,1,3,4\n", "no whole number")]
    [InlineData("track,frame,x,y\n1,0,0,0\n1,1,0,0\n1,1e12,3,4\n", "limit")]
    [InlineData("label,slice,x,y\na,0,0,0\n", "--columns")]
    [InlineData(
        "<!DOCTYPE Tracks [<!ENTITY a '1'>]><Tracks><particle><detection t='&a;' x='0' y='0'/></particle></Tracks>",
        "entity"
    )]
    public void What_is_unclear_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(text)).Message);

    [Fact]
    public void Whatever_is_done_to_a_file_it_is_measured_or_refused()
    {
        string[] pieces =
        [
            "\"",
            ",",
            ";",
            "\t",
            " ",
            "\n",
            "\r",
            "\0",
            "-",
            "1e400",
            "1e-320",
            "nan",
            "inf",
            "9999999999999",
            "<",
            ">",
            "&",
            "#",
            "0",
            ".",
        ];
        var random = new Random(1);
        for (var trial = 0; trial < 3000; trial++)
        {
            var text = Layouts[trial % Layouts.Length].Text;
            for (var edit = random.Next(3); edit >= 0; edit--)
            {
                var at = random.Next(text.Length);
                text = text.Remove(at, Math.Min(random.Next(4), text.Length - at))
                    .Insert(at, pieces[random.Next(pieces.Length)]);
            }
            var fault = Record.Exception(() => new Conclusions(new(new(Read(text), Given())), null).ToJson());
            Assert.True(
                fault is null
                    || (fault is BadInputException && fault.Message.StartsWith("tracks", StringComparison.Ordinal)),
                $"{fault}\n{text}"
            );
        }
    }
}
