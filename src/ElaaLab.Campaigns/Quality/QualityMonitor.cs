namespace ElaaLab.Campaigns.Quality;

/// <summary>Looks at one point's sweeps as they arrive, and reports each fault once for each element.</summary>
internal sealed class QualityMonitor(ChecksSection limits, int steps)
{
    /// <summary>A fault within this many elements of the last of its kind, in the order of the scan, is the same fault.</summary>
    private const int SameFault = 16;

    private readonly DriftCheck drift = new(limits, steps);
    private readonly Dictionary<int, Channel> channels = [];
    private readonly Dictionary<string, (HashSet<int> Elements, int Turn)> reported = [];
    private double? noise;
    private int turn;
    private int? latest;

    /// <summary>Whether an element is compared only with those on its own channel of the receiver.</summary>
    public bool ByChannel { get; init; }

    public IReadOnlyList<Finding> Check(SweepRequest request, Sweep sweep, bool watchDrift = true)
    {
        if (!limits.Enabled)
        {
            return [];
        }

        int element = request.Element.Index, key = ByChannel ? request.Channel : 0;
        Channel channel = channels.GetValueOrDefault(key) ?? (channels[key] = new(new(limits)));
        (turn, latest) = key > 0 || element == latest ? (turn, latest) : (turn + 1, element);
        Complex[] trace = sweep.Traces[0];
        double power = Traces.Power(trace);
        bool repeat = channel.Current is { } before && before.Element != element && trace.AsSpan().SequenceEqual(before.Last);
        Finding? fault = power == 0 ? Finding.Dead : !double.IsFinite(power) ? Finding.Invalid : repeat ? Finding.Stuck : null;
        List<Finding?> findings = [sweep.Overloaded ? Finding.Overload.At(element) : null, fault?.At(element)];
        if (fault is null)
        {
            findings.AddRange(Take(channel, element, trace));
        }

        if (fault is null && watchDrift)
        {
            drift.Watch(element, request.Step, trace);
            findings.Add(drift.CheckSnapshots());
        }

        return Fresh(findings);
    }

    public IReadOnlyList<Finding> CheckReference(Sweep sweep) => limits.Enabled ? Fresh([drift.CheckVisit(sweep.Traces[0], noise)]) : [];

    /// <summary>Judges the last element. What is measured afterwards is measured again, so its faults are reported anew.</summary>
    public IReadOnlyList<Finding> Finish()
    {
        IReadOnlyList<Finding> last = Fresh([.. channels.Values.SelectMany(CloseElement)]);
        reported.Keys.ToList().ForEach(text => reported[text] = ([], turn - SameFault - 1));
        return last;
    }

    private IEnumerable<Finding> Take(Channel channel, int element, Complex[] trace)
    {
        if (channel.Current?.Element == element)
        {
            channel.Current.Add(trace);
            return [];
        }

        IEnumerable<Finding> findings = CloseElement(channel);
        channel.Current = new(element, trace);
        return findings;
    }

    private IEnumerable<Finding> CloseElement(Channel channel)
    {
        (ElementLevels? closing, channel.Current) = (channel.Current, null);
        noise = closing?.Noise ?? noise;
        return closing is null ? [] : channel.Levels.Check(closing);
    }

    private List<Finding> Fresh(IEnumerable<Finding?> findings)
    {
        List<Finding> fresh = [];
        foreach (Finding finding in findings.OfType<Finding>())
        {
            bool first = reported.TryAdd(finding.Text, ([], turn));
            var (known, lastTurn) = reported[finding.Text];
            int[] added = [.. finding.Elements.Except(known)];
            if (first || added.Length > 0)
            {
                fresh.Add(finding with { Elements = added, IsNews = first || turn - lastTurn > SameFault });
                known.UnionWith(added);
                reported[finding.Text] = (known, turn);
            }
        }

        return fresh;
    }

    private sealed record Channel(LevelCheck Levels)
    {
        /// <summary>The element whose sweeps are arriving.</summary>
        public ElementLevels? Current { get; set; }
    }
}
