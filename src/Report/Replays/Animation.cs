namespace Chemotaxis.Report;

/// <summary>A replay as one page: cells, polarity arrows and contacts over the signal, with a time slider.</summary>
internal static class Animation
{
    private const int MostNumbers = 10_000_000,
        NumbersPerCell = 5;
    private const double Aspect = 1.6,
        TypicalArrow = 0.8,
        Negligible = 1e-9;

    /// <summary>The most frames times cells that a page may hold.</summary>
    public static int MostCellSamplesOf(Replay replay) => MostNumbers / (NumbersPerCell + replay.VariableNames.Count);

    public static string Render(Replay replay)
    {
        // A trajectory that is about to be declared diverged has nothing left to draw.
        static bool IsDrawable(Sample sample) =>
            sample.Cells.Values.All(value => Math.Abs(value) < 1e12) && sample.Variables.All(double.IsFinite);
        List<Sample> frames = [.. replay.Samples().TakeWhile(IsDrawable)];
        if (frames.Count == 0)
            throw new RunFailedException(
                $"This trajectory has no frame to show: {replay.Trace() ?? Outcomes.Explain(replay.Outcome)}."
            );
        List<Vec> places = [.. frames.SelectMany(frame => frame.Positions)];
        var low = new Vec(places.Min(place => place.X), places.Min(place => place.Y));
        var high = new Vec(places.Max(place => place.X), places.Max(place => place.Y));
        var overview = Math.Max((high.X - low.X) / Aspect, high.Y - low.Y) + 3.5;
        var closeUp = 2 * frames[0].Positions.Max(place => place.Length) + 6;
        // The background must fill the close-up too, wherever that goes.
        var size = new Vec(Aspect, 1) * (overview + closeUp);
        var corner = (low + high - size) / 2;
        var backdrop = Backdrop.Of(replay.Point.Bare, corner, size, frames.ConvertAll(frame => frame.Time));
        double[] speeds = [.. frames.SelectMany(frame => frame.Polarities).Select(polarity => polarity.Length).Order()];
        var unitArrow = Math.Max(Negligible, speeds[(int)(0.9 * (speeds.Length - 1))]) / TypicalArrow;
        var pictures = string.Join(',', backdrop?.Pictures.Select(picture => $"\"{picture}\"") ?? []);

        // Numbers and base 64 only, so nothing in it can end its script element.
        var film = $$"""
            {"range":{{replay.Point[Parameters.Range]}},"arrow":{{1 / unitArrow}},
            "overview":{{overview}},"closeUp":{{closeUp}},"variables":{{replay.VariableNames.Count}},
            "signal":{"x":{{corner.X}},"y":{{corner.Y}},"width":{{size.X}},"height":{{size.Y}},
            "size":{{backdrop?.Pixels ?? 0}},"pictures":[{{pictures}}]},
            "frames":[{{string.Join(",\n", frames.Select(Frame))}}]}
            """;
        var title = $"{replay.Label ?? replay.Point.Id}, replicate {replay.Replicate}";
        return Html.Page(title, Body(replay, title, backdrop, unitArrow, film), Assets.Text("animation.js"));
    }

    private static Html Body(Replay replay, string title, Backdrop? backdrop, double unitArrow, string film)
    {
        var cells = Readable.Count(replay.Point.Cells, "cell");
        var status = Outcomes.Names[(int)replay.Outcome];
        var background = backdrop is null
            ? ""
            : $"The background deepens with the signal, from {backdrop.Low:G3} to {backdrop.High:G3}.";
        var arrows = unitArrow > 2 * Negligible ? $"An arrow one diameter long is a polarity of {unitArrow:G3}." : "";
        var colours = Html.Empty;
        foreach (var name in replay.VariableNames.Prepend("fragment"))
            colours = $"{colours}<option>{name}</option>";
        var equations = replay.Point.Model.Typed is { } typed
            ? Html.Of($"<pre>{typed.Equations.Text}</pre>")
            : Html.Empty;
        var settings =
            from parameter in replay.Point.Declared.All
            where replay.Point.Value(parameter) is not null && parameter != Parameters.Equations
            select $"{parameter} = {Readable.Value(replay.Point.Value(parameter))}";
        return $"""
            <h1>{title}</h1>
            <p class="lead">{cells} of point {replay.Point.Id}; status {status}. {replay.Confirm()}</p>
            <canvas id="stage" width="1600" height="1000"></canvas>
            <div class="controls">
            <button id="play">Play</button>
            <input id="time" type="range" min="0" value="0" aria-label="Time"> <output id="clock"></output>
            <label><input id="follow" type="checkbox"> Follow the cluster</label>
            <label>Colour by <select id="colour">{colours}</select></label> <output id="scale"></output>
            </div>
            <p>Discs are cells, one diameter across.
            White lines are contacts, and the grey line is the way of the centre of mass.
            {arrows} {background}</p>
            {equations}
            <p class="lead">{string.Join(", ", settings)}</p>
            <script id="film" type="application/json">{Html.Trusted(film)}</script>
            """;
    }

    /// <summary>The time, and then each cell's position, polarity, fragment and variables.</summary>
    private static string Frame(Sample sample)
    {
        IEnumerable<string> NumbersOf(int cell) =>
            [
                .. sample.Cells[cell][^NumbersPerCell..].ToArray().Select(value => $"{Math.Round(value, 3) + 0.0}"),
                .. sample.VariablesOf(cell).Select(value => $"{value:G5}"),
            ];
        return $"[{sample.Time:G9},{string.Join(',', Enumerable.Range(0, sample.Cells.Count).SelectMany(NumbersOf))}]";
    }
}
