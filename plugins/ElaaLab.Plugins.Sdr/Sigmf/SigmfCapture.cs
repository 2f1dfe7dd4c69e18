namespace ElaaLab.Plugins.Sdr.Sigmf;

/// <summary>One channel of one sweep: a segment, and those that go on from it.</summary>
/// <param name="Recording">The file.</param>
/// <param name="Channel">The channel in that file, from 0.</param>
/// <param name="Segments">At least one.</param>
internal sealed record SigmfCapture(SigmfRecording Recording, int Channel, List<SigmfSegment> Segments)
{
    public SigmfSegment First => Segments[0];

    public string Name => Segments.Count == Recording.Segments.Count ? Recording.Name : $"{Recording.Name}, capture {First.Number}";

    public long Length => Segments.Sum(segment => segment.Length);

    /// <summary>Its length with the samples that were lost.</summary>
    public decimal Span => Segments[^1].Index + Segments[^1].Length - First.Index;

    /// <summary>Groups a recording's segments. <paramref name="goesOn"/> is told the samples in the capture so far.</summary>
    public static List<SigmfCapture> In(SigmfRecording recording, int channel, Func<long, SigmfSegment, bool> goesOn)
    {
        var captures = new List<SigmfCapture>();
        long length = 0;
        foreach (SigmfSegment segment in recording.Segments)
        {
            if (segment.Lost is null || !goesOn(length, segment))
            {
                captures.Add(new(recording, channel, []));
                length = 0;
            }

            captures[^1].Segments.Add(segment);
            length += segment.Length;
        }

        return captures;
    }

    /// <summary>Where its samples lie, counted from <paramref name="origin"/>, up to the limit of a capture.</summary>
    public List<Stretch> Stretches(decimal origin)
    {
        var stretches = new List<Stretch>();
        foreach (Stretch place in Segments.Select(segment => Place(segment, origin)).Where(place => place.Length > 0))
        {
            if (stretches is [.., var last] && last.End == place.Start)
            {
                stretches[^1] = last with { End = place.End };
            }
            else
            {
                stretches.Add(place);
            }
        }

        return stretches;
    }

    /// <summary>Each sample at its own time, with zeros for those that were lost.</summary>
    public Complex[] Read(decimal origin)
    {
        var samples = new Complex[Stretches(origin).LastOrDefault().End];
        foreach (SigmfSegment segment in Segments)
        {
            if (Place(segment, origin) is { Length: > 0 } place)
            {
                Recording.Read(segment, Channel, samples.AsSpan(place.Start, place.Length));
            }
        }

        return samples;
    }

    private static Stretch Place(SigmfSegment segment, decimal origin) => new(
        (int)Math.Min(segment.Index - origin, Pilot.MaxSamples), (int)Math.Min(segment.Index - origin + segment.Length, Pilot.MaxSamples));
}
