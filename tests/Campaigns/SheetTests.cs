using System.Text;

namespace Chemotaxis.Tests;

public class SheetTests : Sandbox
{
    [Theory]
    [InlineData("gradient,beta\n0.01,10\n0.5,1250\n")]
    [InlineData("\uFEFFGradient ; BETA\r\n0,01;10\r\n;\r\n\r\n 0,5 ;1.250\r\n")]
    [InlineData("Plan 2: gradient and beta\n\ngradient\tbeta\t\t\r1E-02\t10\t\t\r0.5\t1,250.0\t\t")]
    [InlineData("Gradient\ngradient,beta,\n\"0,01\",10,\n\"0,5\",1\u00A0250,\n")]
    [InlineData("# gradient, beta\n# made by hand\ngradient,beta\n0.01,10\n0.5,1250\n")]
    [InlineData("# gradient, beta, tau, cells\n# 1, 2\ngradient,beta\n0.01,10\n0.5,1250\n")]
    [InlineData("# varied: gradient; beta; tau\ngradient,beta\n0.01,10\n0.5,1250\n")]
    [InlineData("\"gradient\",\"beta\"\n\"2\",0.01,10\n\"2.1\",0.5,1250\n")]
    [InlineData("Sweep of the gradient\n# gradient,beta\n0.01,10\n0.5,1250\n")]
    [InlineData("# label,gradient,beta\nbeta low,0.01,10\nbeta high,0.5,1250\n")]
    [InlineData("notes,label,gradient,beta\nweak,min,0.01,10\naverage,std,0.5,1250\n")]
    [InlineData("sep=|\ngradient|beta\n.01|+10\n0.5|1.25e3\n")]
    [InlineData(",gradient,beta,tau\n0,0.01,10,\n1,0.5,1250.0,\n")]
    [InlineData("\"\";\"gradient\";\"beta\";\"tau\"\n\"1\";0,01;10;NA\n\"2\";0,5;1250;NA\n")]
    [InlineData("\"gradient\" \"beta\"\n\"1\" 0.01 10\n\"2\" 0.5 1250\n")]
    [InlineData("gradient;beta;Burn In\n0,5 /mm;10;\n0,5;62,5 um/min^2;0\n")]
    [InlineData("gradient\tbeta\n1\t0.01\t10\n2\t0.5\t1250\n")]
    [InlineData("X,Gradient (1/mm),beta [um/min^2],Notes\n1,0.5,0.5,first\n2,25,62.5\n")]
    public void Sheets_as_programs_save_them_read_like_the_clean_one(string text)
    {
        foreach (var encoding in (Encoding[])[Encoding.UTF8, Encoding.Unicode])
            Assert.Equal(
                ["0.01 10", "0.5 1250"],
                Points(encoding.GetBytes(text)).Select(each => $"{each.Point["gradient"]} {each.Point["beta"]}")
            );
    }

    [Theory]
    [InlineData("gradient,beta\n0,01,10\n", "row 2, column 3", "decimal commas")]
    [InlineData("gradient,beta\n1,\"1,250\"\n", "row 2, column beta", "thousands")]
    [InlineData("gradient;beta\n1;1.250\n", "row 2, column beta", "thousands")]
    [InlineData("gradient;beta\n0,5;1.250\n0.5;1\n", "row 2, column beta", "thousands")]
    [InlineData("gradient,beta\n\n0.1,ten\n", "row 3, column beta", "must be a number")]
    [InlineData("gradient,beta\n5%,1\n", "row 2, column gradient", "must be a number")]
    [InlineData("gradient,beta\n01.02.2024,1\n", "row 2, column gradient", "must be a number")]
    [InlineData("gradient,cells\n0.1,0\n", "row 2, column cells", "at least 1")]
    [InlineData("gradient,betta\n0.1,1\n", "row 1, column 2", "Did you mean \"beta\"")]
    [InlineData("gradient,beta,Beta\n0.1,1,2\n", "row 1, column 3", "two columns")]
    [InlineData("gradient,,beta\n0.1,1,2\n", "row 2, column 2", "no heading")]
    [InlineData("label,beta\n\"one,1\ntwo,2\n", "p.csv:2", "never closes")]
    [InlineData("0.1,1\ngradient,beta\n0.2,2\n", "p.csv:1", "header is below")]
    [InlineData("gradiant,betta\n0.1,1\n", "p.csv:1", "Did you mean \"gradient\"")]
    [InlineData("gradient,beta\n", "c.toml:1", "no rows")]
    [InlineData("PK\u0003\u0004", "p.csv", "Save it as CSV")]
    [InlineData("cells beta tau\n2 10 1\n3  0.5\n", "row 3, column tau", "fewer cells")]
    [InlineData("label,beta\na,10\n\nfrom the lab book\n", "row 4, column beta", "fewer cells")]
    [InlineData("label,beta\na,10\nb,5\nTotal,15\n", "row 4, column label", "totals")]
    [InlineData("label,beta\na,10\nb,5\nMean,7.5\n", "row 4, column label", "means")]
    [InlineData("notes,beta\n,10\n,5\nStd. dev.:,3.5\n", "row 4, column 1", "means")]
    [InlineData("cells,beta\n2,10\n3,5\nAverage,7.5\n", "row 4, column cells", "means")]
    [InlineData("label,beta\na,10\nMean (n=1),10\nMax,10\n", "row 3, column label", "means")]
    [InlineData("adhesion\r\n500\r\n\"1,000\"\r\n", "row 3, column adhesion", "thousands")]
    [InlineData("\"label\",\"beta\"\n\"a\",0,5\n", "row 2, column 3", "decimal commas")]
    [InlineData("angle,beta\n\"none\",1,5\n", "row 2, column 3", "decimal commas")]
    [InlineData("cells\tadhesion\n1\t1.250\n", "row 2, column adhesion", "thousands")]
    [InlineData("cells,replicates\n1,2.000\n", "row 2, column replicates", "thousands")]
    [InlineData("beta,gradient\n# gradient,beta\n10,0.01\n", "p.csv:2", "comment")]
    [InlineData("beta\n# tau\n2\n3\n", "p.csv:2", "comment")]
    [InlineData("label,beta\na,10\n#b,11\n", "p.csv:3", "comment")]
    [InlineData("# beta,gradient\n# gradient,beta\n10,0.01\n", "p.csv:2", "comment")]
    [InlineData("beta,tau\n20,1\n#DIV/0!,2\n", "row 3, column beta", "#DIV/0!")]
    [InlineData("beta,tau\n20,1\n#N/A,2\n", "row 3, column beta", "#N/A")]
    [InlineData("notes;beta\n # skip;11\nx;10\n", "p.csv:2", "comment")]
    [InlineData("gradient;beta\n0.025;1,125\n", "row 2, column beta", "thousands")]
    public void What_is_ambiguous_or_wrong_is_refused_with_its_place(string text, string place, string cause)
    {
        var message = Assert.Throws<BadInputException>(() => Points(Encoding.UTF8.GetBytes(text))).Message;
        Assert.Contains(place, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_stray_byte_does_not_garble_the_rest_of_a_file() =>
        Assert.Equal(
            ["café", "5 µm"],
            Points([.. "label,cells\ncafé,2\n5 "u8, 0xB5, .. "m,7\n"u8]).Select(point => point.Label)
        );

    [Theory]
    [
        InlineData(936, "对照组"),
        InlineData(932, "対照群"),
        InlineData(949, "대조군"),
        InlineData(1251, "А"),
        InlineData(1252, "café")
    ]
    public void A_guessed_encoding_is_never_silent(int codePage, string label)
    {
        IReadOnlyList<string> Warnings(int page, string text) =>
            Make.Campaign(
                "points_file = 'p.csv'",
                ("p.csv", CodePagesEncodingProvider.Instance.GetEncoding(page).GetBytes(text))
            ).Warnings;
        Assert.Contains("save it as UTF-8", Assert.Single(Warnings(codePage, $"label,cells\n{label},2\n")));
        Assert.Empty(Warnings(1252, "range (µm),angle\n24,30°\n"));
    }

    [Fact]
    public void Labels_keep_their_text_in_Windows_1252() =>
        Assert.Equal(
            ["café – 1,5 €", "007"],
            Points(
                    CodePagesEncodingProvider
                        .Instance.GetEncoding(1252)
                        .GetBytes("label;cells\ncafé – 1,5 €;2\n007;3\n")
                )
                .Select(each => each.Label)
        );

    [Theory]
    [InlineData(",beta\ncontrol,20\nmutant,5\n")]
    [InlineData("Unnamed: 0,beta\ncontrol,20\nmutant,5\n")]
    [InlineData("\"beta\" \"tau\"\n\"control\" 20 1\n\"mutant\" 5 1\n")]
    [InlineData("\"beta\",\"tau\"\n\"control\",20,0.5\n\"mutant\",5,1\n")]
    [InlineData("\"beta\",\"tau\"\n\"control\",20,1\n\"mutant\",5,1\n")]
    [InlineData("\"preset\",\"beta\"\n\"control\",\"rigid\",20\n\"mutant\",\"rigid\",5\n")]
    [InlineData("beta tau\ncontrol 20 1\nmutant 5 1\n")]
    public void Named_rows_keep_their_names_as_labels(string text) =>
        Assert.Equal(
            ["control 20", "mutant 5"],
            Points(Encoding.UTF8.GetBytes(text)).Select(each => $"{each.Label} {each.Point["beta"]}")
        );

    [Theory]
    [InlineData("label,beta\n#1,20\n#2,5\n")]
    [InlineData("label,beta\n\"#1\",20\nother,5\n")]
    [InlineData("label,beta\n \"#1\",20\nother,5\n")]
    public void A_label_may_begin_with_a_number_sign(string text) =>
        Assert.Equal("#1", Points(Encoding.UTF8.GetBytes(text))[0].Label);

    [Fact]
    public void The_header_that_pandas_gives_an_array_is_not_taken_for_a_cell() =>
        Assert.Contains(
            "pandas",
            Assert
                .Throws<BadInputException>(() =>
                    Make.Campaign("[model]\nshape = \"s.csv\"", ("s.csv", "0,1\n0.0,0.0\n1.0,0.0\n"u8.ToArray()))
                )
                .Message
        );

    [Fact]
    public void A_folders_own_points_are_a_points_file()
    {
        var campaign = Make.Campaign(
            "points = [{ shape = [[-1, 0], [0, 0.5]], label = '=x' }, { preset = 'nonrigid', angle = '30 deg' }]"
        );
        List<LabelledPoint> points = [.. campaign.Points.Select(each => new LabelledPoint(each.Point, each.Label))];
        var (sheet, parquet, csv) = (
            PointsTable.Groups(points, entry => entry, _ => []).Single(),
            new MemoryStream(),
            new MemoryStream()
        );
        ParquetFile.WriteWhole(parquet, [sheet], new(1, Recording.Nothing, Scales.Default));
        Csv.Write(csv, [sheet], Scales.Default);
        Assert.All([parquet, csv], file =>
            Assert.Equal(
                points.Select(each => (each.Point.Id, each.Label)),
                Points(file.ToArray()).Select(each => (each.Point.Id, each.Label))
            )
        );
    }

    [Fact]
    public void A_lone_column_may_have_decimal_commas() =>
        Assert.Equal(
            [0.01, 0.5],
            Points("gradient\n0,01\n0,5\n"u8.ToArray()).Select(each => each.Point[Parameters.Gradient])
        );

    [Fact]
    public void A_pipeline_can_propose_points_in_Parquet()
    {
        const string rows = "(0.1::float, 2::bigint, 'a', 1.5::decimal(4, 2)), (0.5, 3, null, null)";
        Duck.Query($"copy (from (values {rows}) t(Gradient, cells, label, tau)) to '{PathOf("p.parquet")}'");
        Assert.Equal(
            ["0.1 2 a 1.5", "0.5 3  1"],
            Points(File.ReadAllBytes(PathOf("p.parquet")))
                .Select(each => $"{each.Point["gradient"]} {each.Point.Cells} {each.Label} {each.Point["tau"]}")
        );
    }

    [Theory]
    [InlineData("x,y\n0,0\n1.5,0.25\n")]
    [InlineData("My shape\n;cell;Y;X\n0;1;0;0\n1;2;0,25;1,5\n")]
    [InlineData("# x y\n0.0e+00 0.0e+00\n1.5e+00 2.5e-01\n")]
    [InlineData("# x,y\n0,0\n1.5,0.25\n")]
    [InlineData("0 0\n1.5   0.25\n")]
    [InlineData("x\ty\n0 um\t0 um\n30 um\t5 um\n")]
    public void A_shape_enters_the_id_by_content(string text) =>
        Assert.Equal(
            Make.Campaign("[model]\nshape = [[0, 0], [1.5, 0.25]]").Points[0].Point.Id,
            Make.Campaign("[model]\nshape = \"s.csv\"", ("s.csv", Encoding.UTF8.GetBytes(text))).Points[0].Point.Id
        );

    [Fact]
    public void Any_table_in_any_style_reads_back_as_written_or_is_refused()
    {
        var (random, refused) = (new Random(1), 0);
        for (var trial = 0; trial < 500; trial++)
        {
            var (separator, mark, end) = (
                random.GetItems<string>([",", ";", "\t"], 1)[0],
                random.GetItems<string>([".", ","], 1)[0],
                random.GetItems<string>(["\n", "\r\n", "\r"], 1)[0]
            );
            var rows = Enumerable
                .Range(1, random.Next(1, 5))
                .Select(k =>
                    (
                        Beta: k + Math.Round(random.NextDouble() * 0.9, random.Next(5)) / 2,
                        S0: Math.Round(random.NextDouble() * 2000, random.Next(4))
                    )
                )
                .ToList();
            string Cell(double value) =>
                $"{value}".Replace(".", mark) is var text && text.Contains(separator) ? $"\"{text}\"" : text;
            var file =
                $"beta{separator}s0{end}"
                + string.Concat(rows.Select(row => $"{Cell(row.Beta)}{separator}{Cell(row.S0)}{end}"));
            try
            {
                Assert.Equal(
                    rows,
                    Points(Encoding.UTF8.GetBytes(file))
                        .Select(each => (each.Point[Parameters.Beta], each.Point[Parameters.S0]))
                );
            }
            catch (BadInputException refusal) when (refusal.Message.Contains("thousands"))
            {
                refused++;
            }
        }
        Assert.InRange(refused, 0, 25);
    }

    private static IReadOnlyList<PlannedPoint> Points(byte[] file) =>
        Make.Campaign("points_file = \"p.csv\"", ("p.csv", file)).Points;
}
