using System.Text;

namespace Chemotaxis.Tests;

/// <summary>Whatever is done to a file, reading it ends in a campaign or in a refusal that names the file.</summary>
public class FuzzTests : Sandbox
{
    private static readonly string[] Pieces =
    [
        "0",
        "-1",
        "1e308",
        "1e-320",
        "nan",
        "inf",
        "9223372036854775807",
        "99999999999999999999",
        "\"",
        "'",
        "[",
        "]",
        "{",
        "}",
        ",",
        ";",
        "\t",
        "\n",
        "=",
        ".",
        "\0",
        "\uFEFF",
        "é",
        "true",
        "1979-05-27",
        "\"none\"",
        "\"1e400 min\"",
        "\"\\uD800\"",
        "[]",
        "{}",
        "[[points]]\n",
        "[sweep]\n",
        "zip",
        "shape",
        "dt",
        "label",
        "sep=",
    ];

    [Fact]
    public void Campaigns() =>
        Fuzz(
            [.. Templates.Names.Select(name => Encoding.UTF8.GetBytes(Templates.Text(name, withSchema: false)))],
            4000,
            content => Make.Campaign(content)
        );

    [Fact]
    public void Extreme_values_of_every_parameter()
    {
        var random = new Random(2);
        string[] values = ["0", "-1", "1e-320", "1e-9", "1.0000001", "3", "1e9", "1e308", "-1e308"];
        bool IsSet(Parameter parameter) =>
            !parameter.IsShape && !parameter.IsEquations && random.Next(parameter.IsNumber ? 9 : 2) == 0;
        string Line(Parameter parameter) =>
            parameter.IsNumber
                ? $"{parameter} = {values[random.Next(values.Length)]}\n"
                : $"{parameter} = \"{parameter.Choices[random.Next(parameter.Choices.Count)]}\"\n";
        byte[] Draw(int _) =>
            Encoding.UTF8.GetBytes("[model]\n" + string.Concat(Parameters.BuiltIn.Where(IsSet).Select(Line)));
        Check(Enumerable.Range(0, 4000).Select(Draw), content => Make.Campaign(content));
    }

    [Fact]
    public void Sheets()
    {
        Duck.Query($"copy (from (values (0.1, 2, 'a')) t(gradient, cells, label)) to '{PathOf("p.parquet")}'");
        byte[][] seeds =
        [
            "Title\n,label,cells,gradient,tau\n0,\"a, b\",2,0.5,20 min\n1,c,3,1e-2,\n"u8.ToArray(),
            Encoding.Unicode.GetBytes("\uFEFFsep=;\r\nbeta;shape\r\n1,5;dimer\r\n"),
            File.ReadAllBytes(PathOf("p.parquet")),
        ];
        Fuzz(seeds, 4000, content => Make.Campaign("points_file = \"c.csv\"", ("c.csv", content)));
        Fuzz(["x,y\n0,0\n1,0.5\n"u8.ToArray()], 1000, content =>
            Make.Campaign("[model]\nshape = \"c.csv\"", ("c.csv", content))
        );
    }

    private static void Fuzz(byte[][] seeds, int trials, Func<byte[], Campaign> read)
    {
        var random = new Random(1);
        byte[] Mutate(byte[] content, int _)
        {
            var at = random.Next(content.Length + 1);
            var piece =
                random.Next(4) == 0
                    ? [(byte)random.Next(256)]
                    : Encoding.UTF8.GetBytes(Pieces[random.Next(Pieces.Length)]);
            var replaced = random.Next(2) == 0 ? piece.Length : random.Next(6);
            return [.. content[..at], .. piece, .. content[Math.Min(content.Length, at + replaced)..]];
        }
        byte[] Draw(int trial) =>
            Enumerable.Range(0, 1 + random.Next(3)).Aggregate(seeds[trial % seeds.Length], Mutate);
        Check(Enumerable.Range(0, trials).Select(Draw), read);
    }

    /// <summary>A point that is accepted must have a cost, and a theory that is a number or absent.</summary>
    private static void AssertCanBePlanned(Point point)
    {
        Assert.InRange(Cost.Seconds(point), double.Epsilon, double.MaxValue);
        var row = SummaryRow.Of(new(point, null), Accumulator.Empty, Statistic.BuiltIn);
        Assert.True(double.IsFinite(row.TheoryVx ?? 0), $"theory_vx is {row.TheoryVx}");
        Assert.InRange(row.TheoryCi ?? 0, -1, 1);
    }

    private static void Check(IEnumerable<byte[]> inputs, Func<byte[], Campaign> read)
    {
        var (accepted, refused) = (0, 0);
        foreach (var content in inputs)
        {
            var fault = Record.Exception(() =>
                Assert.All(read(content).Points.Take(3), each => AssertCanBePlanned(each.Point))
            );
            Assert.True(fault is null or BadInputException, $"{fault}\nfor: {Encoding.UTF8.GetString(content)}");
            if (fault is not null)
                Assert.Matches(@"^c\.(toml|csv)[^\n]+(\n    .*\n +\^)?\z", fault.Message);
            (accepted, refused) = fault is null ? (accepted + 1, refused) : (accepted, refused + 1);
        }
        Assert.True(accepted > 20 && refused > 20, $"{accepted} accepted and {refused} refused says little.");
    }
}
