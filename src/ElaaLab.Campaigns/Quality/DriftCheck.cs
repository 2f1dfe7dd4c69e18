using MathNet.Numerics.Statistics;

namespace ElaaLab.Campaigns.Quality;

/// <summary>Looks for phase drift in the visits to a reference element or, without one, between the snapshots of each element.</summary>
internal sealed class DriftCheck(ChecksSection limits, int steps)
{
    /// <summary>A turn counts only if it is this many standard errors.</summary>
    private const double Significance = 5;

    private const int MostWatched = 64;

    private readonly Dictionary<int, (int Step, Complex[] Trace)> watched = [];
    private readonly RunningStatistics turns = new(), sizes = new(), lags = new();
    private Complex[]? firstVisit;

    private string Limit => Quantity.Format(double.RadiansToDegrees(limits.MaxDrift), "degrees");

    /// <summary>The noise of the turn between two visits is judged from what is left when the turn is taken out.</summary>
    public Finding? CheckVisit(Complex[] trace, double? noise)
    {
        Complex turn = Traces.Correlation(trace, firstVisit ??= trace);
        double power = Traces.Power(trace), left = ((power + Traces.Power(firstVisit)) / 2) - turn.Magnitude;
        double error = Math.Sqrt(Math.Max(left, noise ?? 0) / (trace.Length * turn.Magnitude));
        return Math.Abs(turn.Phase) > Math.Max(limits.MaxDrift, Significance * error)
            ? Drift($"the reference has moved by more than {Limit}. It is corrected, but let the bench warm up.")
            : null;
    }

    public void Watch(int element, int step, Complex[] trace)
    {
        if (watched.Remove(element, out var before) && Traces.Correlation(trace, before.Trace) is var turn && Complex.IsFinite(turn))
        {
            turns.Push(turn.Imaginary);
            sizes.Push(turn.Real);
            lags.Push(step - before.Step);
        }

        // In a scan by element the newest is the one that comes again; in a scan by snapshot, the oldest do.
        if (watched.Count >= MostWatched)
        {
            watched.Remove(watched.MaxBy(entry => entry.Value.Step).Key);
        }

        watched[element] = (step, trace);
    }

    public Finding? CheckSnapshots()
    {
        double turn = Math.Abs(Math.Atan2(turns.Mean, sizes.Mean)) * steps / lags.Mean;
        bool significant = turns.Count >= 16 && Math.Abs(turns.Mean) > Significance * turns.StandardDeviation / Math.Sqrt(turns.Count);
        return firstVisit is null && significant && turn > limits.MaxDrift
            ? Drift($"the phase changes by more than {Limit} in one scan. Add 'drift' to the campaign to correct it.")
            : null;
    }

    private static Finding Drift(string text) => new(WarningCodes.PhaseDrift, $"Phase drift: {text}");
}
