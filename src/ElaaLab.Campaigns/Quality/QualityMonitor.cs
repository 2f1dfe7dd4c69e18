namespace ElaaLab.Campaigns.Quality;

/// <summary>Looks at one point's sweeps as they arrive, and reports each fault once for each element.</summary>
internal sealed class QualityMonitor(ChecksSection limits, int steps)
{
    /// <summary>A fault within this many elements of the last of its kind is the same fault.</summary>
    private const int SameFault = 16;

    private readonly LevelCheck levels = new(limits);
    private readonly DriftCheck drift = new(limits, steps);
    private readonly Dictionary<string, HashSet<int>> reported = [];
    private ElementLevels? current;
    private double? noise;

    public IReadOnlyList<Finding> Check(SweepRequest request, Sweep sweep, bool watchDrift = true)
    {
        if (!limits.Enabled)
        {
            return [];
        }

        int element = request.Element.Index;
        Complex[] trace = sweep.Traces[0];
        double power = Traces.Power(trace);
        bool repeat = current is not null && current.Element != element && trace.AsSpan().SequenceEqual(current.Last);
        Finding? fault = power == 0 ? Finding.Dead : !double.IsFinite(power) ? Finding.Invalid : repeat ? Finding.Stuck : null;
        List<Finding?> findings = [sweep.Overloaded ? Finding.Overload.At(element) : null, fault?.At(element)];
        if (fault is null)
        {
            findings.AddRange(Take(element, trace));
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
        IReadOnlyList<Finding> last = Fresh(CloseElement());
        Array.ForEach([.. reported.Values], elements => elements.Clear());
        return last;
    }

    private IEnumerable<Finding> Take(int element, Complex[] trace)
    {
        if (current?.Element == element)
        {
            current.Add(trace);
            return [];
        }

        IEnumerable<Finding> findings = CloseElement();
        current = new(element, trace);
        return findings;
    }

    private IEnumerable<Finding> CloseElement()
    {
        (ElementLevels? closing, current) = (current, null);
        noise = closing?.Noise ?? noise;
        return closing is null ? [] : levels.Check(closing);
    }

    private List<Finding> Fresh(IEnumerable<Finding?> findings)
    {
        List<Finding> fresh = [];
        foreach (Finding finding in findings.OfType<Finding>())
        {
            bool first = reported.TryAdd(finding.Text, []);
            HashSet<int> known = reported[finding.Text];
            int[] added = [.. finding.Elements.Except(known)];
            if (first || added.Length > 0)
            {
                bool isNews = first || !Enumerable.Range(added[0] - SameFault, SameFault).Any(known.Contains);
                fresh.Add(finding with { Elements = added, IsNews = isNews });
                known.UnionWith(added);
            }
        }

        return fresh;
    }
}
