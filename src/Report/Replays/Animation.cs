namespace Chemotaxis.Report;

/// <summary>A replay as one page: cells, polarity arrows and contacts over the signal, with a time slider.</summary>
internal static class Animation
{
    private const int MostNumbers = 10_000_000,
        NumbersPerCell = 5;
    private const double Aspect = 1.6;

    /// <summary>The most frames times cells that a page may hold.</summary>
    public static int MostCellSamplesOf(Replay replay) => MostNumbers / (NumbersPerCell + replay.VariableNames.Count);

    public static string Render(Replay replay)
    {
        List<Sample> frames = [.. replay.Frames()];
        List<Vec> places = [.. frames.SelectMany(frame => frame.Positions)];
        var low = new Vec(places.Min(place => place.X), places.Min(place => place.Y));
        var high = new Vec(places.Max(place => place.X), places.Max(place => place.Y));
        var overview = Math.Max((high.X - low.X) / Aspect, high.Y - low.Y) + 3.5;
        var closeUp = 2 * frames[0].Positions.Max(place => place.Length) + 6;
        // The background must fill the close-up too, wherever that goes.
        var size = new Vec(Aspect, 1) * (overview + closeUp);
        var corner = (low + high - size) / 2;
        var backdrop = Backdrop.Of(replay.Point.Bare, corner, size, frames.ConvertAll(frame => frame.Time));
        var unitArrow = Sample.UnitArrow(frames);
        var pictures = string.Join(',', backdrop?.Pictures.Select(picture => $"\"{picture}\"") ?? []);

        // Numbers and base 64 only, so nothing in it can end its script element.
        var film = $$"""
            {"range":{{replay.Point[Parameters.Range]}},"arrow":{{1 / unitArrow}},
            "micrometres":{{replay.Provenance.Scales.Micrometres}},"minutes":{{replay.Provenance.Scales.Minutes}},
            "overview":{{overview}},"closeUp":{{closeUp}},"variables":{{replay.VariableNames.Count}},
            "signal":{"x":{{corner.X}},"y":{{corner.Y}},"width":{{size.X}},"height":{{size.Y}},
            "size":{{backdrop?.Pixels ?? 0}},"pictures":[{{pictures}}]},
            "frames":[{{string.Join(",\n", frames.Select(Frame))}}]}
            """;
        var title = replay.Title;
        return Html.Page(title, Body(replay, title, backdrop, unitArrow, film), Assets.Text("animation.js"));
    }

    private static Html Body(Replay replay, string title, Backdrop? backdrop, double unitArrow, string film)
    {
        var cells = Readable.Count(replay.Point.Cells, "cell");
        var status = Outcomes.Names[(int)replay.Outcome];
        var background = backdrop is null
            ? ""
            : $"The background deepens with the signal, from {backdrop.Low:G3} to {backdrop.High:G3}.";
        var arrows =
            unitArrow > 2 * Sample.Negligible ? $"An arrow one diameter long is a polarity of {unitArrow:G3}." : "";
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
            <p class="lead">{cells}; point {replay.Point.Id}; status {status}. {replay.Confirm()}</p>
            <canvas id="stage" width="1600" height="1000"></canvas>
            <div class="controls">
            <button id="play">Play</button>
            <input id="time" type="range" min="0" value="0" aria-label="Time"> <output id="clock"></output>
            <label>Speed <select id="speed"><option value="0.25">¼×</option><option value="0.5">½×</option>
            <option value="1" selected>1×</option><option value="2">2×</option><option value="4">4×</option></select></label>
            <label><input id="follow" type="checkbox"> Follow the largest fragment</label>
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
