namespace Chemotaxis.Report;

/// <summary>A replay as one page: cells, polarity arrows and contacts over the signal, with a time slider.</summary>
internal static class Animation
{
    public const int MostCellSamples = 2_000_000;

    private const int SignalPixels = 96;
    private const double Aspect = 1.6;

    public static string Render(Replay replay)
    {
        // A trajectory that is about to be declared diverged has nothing left to draw.
        List<Rows> frames =
        [
            .. replay.Samples().TakeWhile(sample => sample.Values.All(value => Math.Abs(value) < 1e12)),
        ];
        if (frames.Count == 0)
            throw new RunFailedException($"This trajectory has no frame to show: {Outcomes.Explain(replay.Outcome)}.");
        IEnumerable<Vec> Each(Rows frame, int column) =>
            Enumerable.Range(0, frame.Count).Select(cell => new Vec(frame[cell][column], frame[cell][column + 1]));
        List<Vec> places = [.. frames.SelectMany(frame => Each(frame, 3))];
        var low = new Vec(places.Min(place => place.X), places.Min(place => place.Y));
        var high = new Vec(places.Max(place => place.X), places.Max(place => place.Y));
        var overview = Math.Max((high.X - low.X) / Aspect, high.Y - low.Y) + 3.5;
        var closeUp = 2 * Each(frames[0], 3).Max(place => place.Length) + 6;
        // The background must fill the close-up too, wherever that goes.
        var size = new Vec(Aspect, 1) * (overview + closeUp);
        var corner = (low + high - size) / 2;
        double[] levels =
        [
            .. Enumerable
                .Range(0, SignalPixels * SignalPixels)
                .Select(k =>
                    corner
                    + new Vec(size.X * (k % SignalPixels + 0.5), size.Y * (k / SignalPixels + 0.5)) / SignalPixels
                )
                .Select(place => Math.Clamp(Signal.At(replay.Point, place).Level, -1e30, 1e30)),
        ];
        double[] speeds = [.. frames.SelectMany(frame => Each(frame, 5)).Select(polarity => polarity.Length).Order()];
        var typical = Math.Max(1e-9, speeds[(int)(0.9 * (speeds.Length - 1))]);

        // Numbers only, so nothing in it can end its script element.
        var film = $$"""
            {"range":{{replay.Point[Parameters.Range]}},"arrow":{{0.8
                / typical}},"overview":{{overview}},"closeUp":{{closeUp}},
            "signal":{"x":{{corner.X}},"y":{{corner.Y}},"width":{{size.X}},"height":{{size.Y}},"size":{{SignalPixels}},
            "low":{{levels.Min()}},"high":{{levels.Max()}},"levels":[{{string.Join(
                ',',
                levels.Select(level => level.ToString("G6"))
            )}}]},
            "frames":[{{string.Join(",\n", frames.Select(Frame))}}]}
            """;
        var title = $"{replay.Label ?? replay.Point.Id}, replicate {replay.Replicate}";
        var status = Outcomes.Names[(int)replay.Outcome];
        var settings =
            from parameter in replay.Point.Declared.All
            where replay.Point.Value(parameter) is not null
            select $"{parameter} = {Readable.Value(replay.Point.Value(parameter))}";
        return Html.Page(
            title,
            $"""
            <h1>{title}</h1>
            <p class="lead">{Readable.Count(
                replay.Point.Cells,
                "cell"
            )} of point {replay.Point.Id}; status {status}. {replay.Confirm()}</p>
            <canvas id="stage" width="1600" height="1000"></canvas>
            <div class="controls">
            <button id="play">Play</button> <input id="time" type="range" min="0" value="0" aria-label="Time"> <output id="clock"></output>
            <label><input id="follow" type="checkbox"> Follow the cluster</label>
            </div>
            <p>Discs are cells, one diameter across and coloured by fragment.
            White lines are contacts, and the grey line is the way of the centre of mass.
            An arrow one diameter long is a polarity of {typical / 0.8:G3}.
            The background deepens with the signal, from {levels.Min():G3} to {levels.Max():G3}.</p>
            <p class="lead">{string.Join(", ", settings)}</p>
            <script id="film" type="application/json">{Html.Trusted(film)}</script>
            """,
            Assets.Text("animation.js")
        );
    }

    /// <summary>The time, and then each cell's position, polarity and fragment.</summary>
    private static string Frame(Rows sample)
    {
        var values = sample
            .Values.Where((_, k) => k % sample.Table.Width >= 3)
            .Select(value => Math.Round(value, 3) + 0.0);
        return $"[{sample[0][1]:G9},{string.Join(',', values)}]";
    }
}
