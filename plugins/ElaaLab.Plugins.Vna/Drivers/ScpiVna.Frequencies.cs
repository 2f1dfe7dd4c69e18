using static System.FormattableString;

namespace ElaaLab.Plugins.Vna.Drivers;

/// <summary>Sets the frequencies, and reads them back.</summary>
internal sealed partial class ScpiVna
{
    private bool UsesSegmentTable => Setup.Segments.Count > 1 && dialect.SegmentTable is not null;

    /// <summary>The segments that each trigger sweeps: all of them from a table, or else one.</summary>
    private SweepSegment[][] Parts => field ??= [.. Setup.Segments.Chunk(UsesSegmentTable ? Setup.Segments.Count : 1)];

    private Task ChangeToAsync(SweepSegment[] part, CancellationToken cancellation) =>
        Parts.Length > 1 ? SetFrequenciesAsync(part, cancellation) : Task.CompletedTask;

    private async Task SetFrequenciesAsync(SweepSegment[] part, CancellationToken cancellation)
    {
        if (part is not [var (start, stop, points)])
        {
            await Instrument.SetAsync(dialect.SegmentTable!(part), cancellation);
            await TryEachAsync(dialect.PlainSegments, cancellation);
            Note("sweep_type", "SEGM");
            return;
        }

        // An analyser may refuse a start above its old stop, or a stop below its old start, so the start is set on both sides of the stop.
        string setStart = Invariant($"{dialect.Sense}:FREQ:STAR {start}");
        await Instrument.TrySetAsync(setStart, cancellation);
        await Instrument.SetAsync(
            [Invariant($"{dialect.Sense}:FREQ:STOP {stop}"), setStart, $"{dialect.Sense}:SWE:POIN {points}"], cancellation);
    }

    private async Task ReadAxisAsync(CancellationToken cancellation)
    {
        List<double> axis = [];
        bool computed = false;
        foreach (SweepSegment[] part in Parts)
        {
            await ChangeToAsync(part, cancellation);
            double[]? listed = await ListedAxisAsync(part, cancellation);
            computed |= listed is null;
            axis.AddRange(listed ?? FrequencyGrid.Even(
                await NumberAsync("FREQ:STAR?"),
                await NumberAsync("FREQ:STOP?"),
                (int)Math.Clamp(await NumberAsync("SWE:POIN?"), 0, FrequencyGrid.MaxPoints)));
        }

        if (computed)
        {
            Warn("The analyser does not list its frequencies, so they are computed from its start, stop and number of points.");
        }

        AcceptAxis([.. axis]);

        Task<double> NumberAsync(string query) => Instrument.QueryNumberAsync($"{dialect.Sense}:{query}", cancellation);
    }

    private async Task<double[]?> ListedAxisAsync(SweepSegment[] part, CancellationToken cancellation)
    {
        var (query, axis) = await FirstAnswerAsync(dialect.Axis, cancellation);
        if (query is null || VnaSetup.Mismatch(axis, part) is null)
        {
            return query is null ? null : axis;
        }

        // The channel may show the last sweep's axis until it makes a new one.
        await TriggerAsync(cancellation);
        return await Instrument.QueryNumbersAsync(query, format, Instrument.Timeout, cancellation);
    }
}
