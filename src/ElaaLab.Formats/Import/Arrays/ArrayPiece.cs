namespace ElaaLab.Formats.Import.Arrays;

/// <summary>
/// Reads a channel from a file of arrays: finds it, its frequencies and its positions, and tells its axes apart.
/// <paramref name="elementsStated"/> is the length of the user's table of positions, if any.
/// </summary>
internal sealed class ArrayPiece(ArrayFile file, ImportOptions options, int? elementsStated, bool onlyPiece, CancellationToken cancellation)
{
    public Piece Read(ImportLog log)
    {
        string[] datasets = ChannelArray.Choose(file, options);
        log.Flag("--dataset", datasets[0]);
        if (datasets is not [var dataset])
        {
            return Piece.Join([.. datasets.Select(one => Read(one, false, log))], options.Parameters!, file.Path);
        }

        bool asMatlab = file.IsReversedByMatlab && (options.Axes is null || AxesAreInMatlabOrder(dataset, log));
        Piece piece = Read(dataset, asMatlab, log);
        string? parameter = file.Header is null ? TraceNames.SParameter(dataset) : null;
        return piece with
        {
            Parameter = parameter,
            Others =
            [
                .. from to in Enumerable.Range(1, parameter is null ? 0 : TraceNames.MaxKeptPorts)
                   from source in Enumerable.Range(1, TraceNames.MaxKeptPorts)
                   let other = TraceNames.WithPorts(dataset, to, source)
                   where other != dataset && Lists.Split(other).Zip(Lists.Split(dataset)).All(pair =>
                       file.Find(pair.First) is { Read: not null } array && array.Shape.SequenceEqual(file.Find(pair.Second)?.Shape ?? []))
                   let found = Try(other, asMatlab)
                   where found is not null && found.Frequencies.SequenceEqual(piece.Frequencies)
                   select ($"S{to}{source}", found.Copy),
            ],
        };
    }

    /// <summary>
    /// MATLAB 7.3 reverses the axes, so --axes may list them as size() does or as h5py does. The lengths mostly tell which.
    /// </summary>
    private bool AxesAreInMatlabOrder(string dataset, ImportLog log)
    {
        var (asH5py, asMatlab) = (Try(dataset, false), Try(dataset, true));
        if (asH5py is { Axes: { } axes } && (axes.Count(axis => axis.Role == Roles.Element) > 1
            || (asMatlab is not null && (asMatlab.Locate!(0) != asH5py.Locate!(0) || !axes.SequenceEqual(asMatlab.Axes!)))))
        {
            log.Warn(
                $"{file.Path} is MATLAB 7.3, and --axes is read in h5py's order, the reverse of size(). Check the places of its sweeps.");
        }

        return asH5py is null && asMatlab is not null;
    }

    /// <summary>A spacing or a table takes the elements as they are stored, though the file may list them in another order.</summary>
    private void WarnOfOtherOrder(SourceArray channel, SourceArray[] vectors, GridAxis[] grid, ImportLog log)
    {
        SourceArray[] numbers = file.Near(channel, nearby => nearby
            .Where(array => array.Squeezed is [_] && new ColumnName(array.Name).Words is [var word] && Roles.Of(word) == Roles.Element)
            .ToArray());
        foreach (SourceArray list in options.Spacing is null ? numbers : numbers.Union(vectors))
        {
            double[] values = grid.Any(axis => axis.Length == list.Count) ? list.ReadList(file.Path) : [];
            if (values.Distinct().Count() == values.Length && !values.SequenceEqual(values.Order()))
            {
                log.Warn($"{list.Path} in {file.Path} does not rise, but the elements are placed in the order in which they are stored. "
                    + "Check them.");
            }
        }
    }

    /// <summary>An axis that nothing explains counts snapshots, though a list such as height_mm may mean it for rows.</summary>
    private void WarnOfRows(SourceArray channel, int snapshots, ImportLog log)
    {
        if (file.RealsByParent[channel.Parent].FirstOrDefault(array => array.Squeezed is [var length] && length == snapshots
            && array.UnitWords is { Metres: not null } name && !name.Words.Any(Roles.IsElsewhere)) is { } list)
        {
            log.Warn($"{channel.Path} in {file.Path} is read as {snapshots} snapshots, but {list.Path} has a length for each. If they are "
                + "the rows of a planar scan, name the axes z, y and frequency with --axes, and both lists with --position.");
        }
    }

    private Piece? Try(string dataset, bool asMatlab)
    {
        try
        {
            return Read(dataset, asMatlab, new());
        }
        catch (Exception error) when (error is InputException or DoubtException)
        {
            return null;
        }
    }

    private Piece Read(string dataset, bool asMatlab, ImportLog log)
    {
        SourceArray array = ChannelArray.Open(file, dataset, options, log);
        long[] grain = array.Grain();
        var axes = new AxisRoles(file, array, options, asMatlab, log);
        SourceArray? delays = axes.IsImpulse ? FrequencyArrays.FindDelays(file, array, axes.LengthsFor(AxisRoles.Frequency)) : null;

        // An impulse response that was padded with zeros has more delays than frequencies.
        long[] lengths = delays is null
            ? axes.LengthsFor(AxisRoles.Frequency)
            : [.. Enumerable.Range(2, (int)delays.Count - 1).Select(n => (long)n)];
        SourceArray? list = FrequencyArrays.Find(file, array, lengths, options);
        double[]? listed = list?.ReadList(file.Path);
        if (list is null && options.FrequencyRange is null && !axes.IsImpulse)
        {
            throw FrequencyArrays.Missing(file, array);
        }

        long? samples = (long?)delays?.Count ?? listed?.Length ?? options.FrequencyRange?.Count;
        SourceArray[] vectors = PositionArrays.Vectors(file, array, options);
        axes.NameBy(samples, vectors);
        PositionArrays? positions = options.Spacing is null && elementsStated is null
            ? PositionArrays.OfGrid(file, array, axes, vectors) ?? PositionArrays.Find(file, array, axes.LengthsFor(Roles.Element), options)
            : null;

        // Beside several pieces, the positions that the user gave may be those of all of them together.
        long[] elementCounts = elementsStated is { } stated ? [stated] : positions?.Counts ?? [];
        axes.Infer(samples, onlyPiece || (options.Position is null && elementsStated is null) ? elementCounts : []);
        var (snapshots, elements, points) = axes.Lengths(delays ?? list);

        if (positions is null)
        {
            WarnOfOtherOrder(array, vectors, axes.Grid, log);
        }

        if (options.Axes is null && snapshots != elements && axes.With(Roles.Snapshot) is [var axis] && array.Labels[axis] is null)
        {
            WarnOfRows(array, snapshots, log);
        }

        string origin = $"{array.Path} in {file.Path}";
        log.Note("Channel", $"{origin}, {file.ShapeText(array.Shape)} of {array.Type}, with the axes {axes}");
        log.Flag("--axes", axes.ToString());
        log.Flag("--frequency", list?.Path);
        log.Flag("--position", positions?.Paths);
        double[]? hertz = options.FrequencyRange?.For(delays is null ? points : options.FrequencyRange.Count ?? points, origin, log)
            ?? (list is null ? null : SourceUnits.InHertz(listed!, list.UnitWords.Hertz, $"{list.Path} in {file.Path}", options, log));
        DelayTransform? transform = !axes.IsImpulse ? null : new(
            DelayTransform.DelaysOf(points, delays is null ? null : (delays.ReadList(file.Path), delays.UnitWords), hertz, origin, options),
            hertz,
            options.Carrier ?? (hertz is null ? FrequencyArrays.Carrier(file, array, options) : null),
            origin,
            log);
        SourceArray channel = axes.With(AxisRoles.Parts) is [var parts] ? ComplexParts.AlongAxis(file, array, parts, options, log) : array;
        return new(snapshots, elements, transform?.Delays ?? hertz!, sink => axes.Copy(channel, grain, sink, cancellation))
        {
            Positions = positions?.Read(axes.Grid, options),
            Axes = axes.Grid,
            IsColumnMajor = axes.IsColumnMajor,
            Locate = axes.Locate,
            Transform = transform,
            Header = file.Header,
        };
    }
}
