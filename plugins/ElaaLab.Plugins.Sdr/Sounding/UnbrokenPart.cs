namespace ElaaLab.Plugins.Sdr.Sounding;

/// <summary>The symbols of a capture that are used: those between its breaks.</summary>
/// <param name="Sync">Where they lie.</param>
/// <param name="Break">The sample at which the capture is broken, if it is.</param>
/// <param name="LostTime">Whether they follow a drop of unknown length, where the time since the capture's start matters.</param>
internal sealed record UnbrokenPart(Synchronisation Sync, int? Break, bool LostTime)
{
    /// <summary>A part is searched again, since one break can hide another that is near.</summary>
    private const int MaxPasses = 4;

    /// <summary>The strongest part, and before any drop if time matters; null if no two symbols are whole.</summary>
    public static UnbrokenPart? Find(IqCapture capture, Pilot pilot, bool timeMatters, Func<Stretch, Synchronisation> synchronise)
    {
        int size = pilot.FftSize;
        Complex[][] channels = capture.Reference is null ? capture.Elements : [.. capture.Elements, capture.Reference];
        int? broken = capture.Stretches is [var first, _, ..] ? first.End : null;
        int firstDrop = int.MaxValue, symbols = 0;
        List<(Stretch Stretch, Synchronisation Sync)> parts = [.. Synchronised(capture.Stretches)];
        for (int pass = 0; parts.Count > 0; pass++)
        {
            var (stretch, sync) = parts.MaxBy(part => (part.Sync.FoundPilot, part.Stretch.Start < firstDrop, part.Sync.Strength));
            Discontinuity[] found = !sync.FoundPilot || pass == MaxPasses ? []
                : [.. channels.SelectMany(samples => Discontinuity.Find(samples, stretch, sync, pilot)).OrderBy(place => place.At)];
            Discontinuity[] harmful = [.. found.Where(
                place => place.At < sync.Window.End && (place.At > sync.Start || (timeMatters && place.IsDrop)))];
            symbols = Math.Max(symbols, sync.Symbols);
            if (harmful is [])
            {
                // A burst's edge is no break if as many symbols are left.
                bool whole = capture.Stretches.Count == 1 && sync.Symbols == symbols && firstDrop == int.MaxValue;
                return new(sync, whole ? null : broken, LostTime: stretch.Start >= firstDrop);
            }

            broken ??= harmful[0].At;
            if (timeMatters && Array.Find(found, place => place.IsDrop) is { } drop)
            {
                firstDrop = Math.Min(firstDrop, drop.At);
            }

            // The margins allow for the error in a break's place, and for the echoes at the start of a burst.
            parts.Remove((stretch, sync));
            parts.AddRange(Synchronised(found.Select(place => place.At + (place.IsDrop ? size / 8 : size)).Prepend(stretch.Start)
                .Zip(found.Select(place => place.At - (size / 8)).Append(stretch.End), (start, end) => new Stretch(start, end))));
        }

        return null;

        IEnumerable<(Stretch, Synchronisation)> Synchronised(IEnumerable<Stretch> stretches) =>
            stretches.Where(stretch => stretch.Length >= 2 * size).Select(stretch => (stretch, synchronise(stretch)));
    }
}
