namespace Chemotaxis.Tests;

public class LargeTableTests : Sandbox
{
    [Fact]
    public void Points_in_several_row_groups_are_read_back_whole()
    {
        var betas = string.Join(", ", Enumerable.Range(1, 100));
        var campaign = Make.Campaign($"[sweep]\nbeta = [{betas}]\nsigma = [{betas}]\ncells = [1, 2]");
        List<LabelledPoint> points = [.. campaign.Points.Select(each => new LabelledPoint(each.Point, each.Label))];
        List<RecordBatch> groups = [.. PointsTable.Groups(points, entry => entry, _ => [])];
        var path = PathOf("points.parquet");
        using (var file = File.Create(path))
            ParquetFile.WriteWhole(file, groups, new(1, Recording.Nothing, Scales.Default));

        Assert.Equal(3, groups.Count);
        Assert.Equal(points.Select(each => each.Point.Id), PointsTable.Read(path).Select(each => each.Point.Id));
        Assert.Equal(20_000, Duck.Number($"select count(distinct (beta, sigma, cells)) from '{path}'"));
    }
}
