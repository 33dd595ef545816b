using DuckDB.NET.Data;

namespace Chemotaxis.Tests;

/// <summary>Reads our files with DuckDB, which shares no code with us.</summary>
internal static class Duck
{
    public static List<object[]> Query(string sql)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        List<object[]> rows = [];
        while (reader.Read())
            rows.Add([
                .. Enumerable
                    .Range(0, reader.FieldCount)
                    .Select(column => reader.IsDBNull(column) ? null : reader.GetValue(column)),
            ]);
        return rows;
    }

    public static double Number(string sql) => Convert.ToDouble(Query($"select ({sql})::double")[0][0]);

    /// <summary>A hash of every row of every table, whatever their order and files.</summary>
    public static List<string> Digest(string folder) =>
        [
            .. Tables
                .All.Where(table => new ResultsFolder(folder).FilesOf(table).Count > 0)
                .Select(table => $"{table.Name}/*.parquet")
                .Append("summary.parquet")
                .Select(source =>
                    $"{source}: {Query($"select count(*) || ' ' || sum(hash(whole::varchar)) from '{folder}/{source}' whole")[0][0]}"
                ),
        ];

    public static void AssertNoTrajectoryTwice(string folder)
    {
        if (new ResultsFolder(folder).FilesOf(Tables.Trajectories).Count > 0)
            Assert.Equal(
                0,
                Number(
                    $"select count(*) - count(distinct (point_id, replicate)) from '{folder}/trajectories/*.parquet'"
                )
            );
    }
}
