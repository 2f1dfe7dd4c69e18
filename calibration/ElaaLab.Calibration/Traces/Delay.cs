namespace ElaaLab.Calibration.Traces;

/// <summary>Finds and removes the delay that turns a trace's phase.</summary>
internal static class Delay
{
    /// <summary>
    /// A grid tells delays apart only up to whole turns per step. Cables delay and never advance, so the range of one turn is
    /// placed almost wholly on the positive side, with this much of it left for short or noisy traces.
    /// </summary>
    private const double Advance = 0.1;

    /// <summary>A trace whose neighbouring values agree less than this has no one delay.</summary>
    private const double LeastCoherence = 0.5;

    /// <summary>exp(-j 2 pi f delay).</summary>
    public static Complex Phasor(double frequency, double delay) => Complex.FromPolarCoordinates(1, -2 * Math.PI * frequency * delay);

    public static Complex[] Remove(IReadOnlyList<double> frequencies, Complex[] trace, double delay) =>
        [.. trace.Select((value, k) => value * Phasor(frequencies[k], -delay))];

    /// <summary>The mean group delay in seconds, or 0 if there is none. The finest steps settle the turns, and wider ones refine.</summary>
    /// <param name="frequencies">In Hz.</param>
    /// <param name="trace">A value for each.</param>
    /// <param name="eitherSign">Whether an advance is as likely as a delay, as it is once an estimate has been removed.</param>
    public static double Of(IReadOnlyList<double> frequencies, Complex[] trace, bool eitherSign = false)
    {
        (double Step, Complex Turn)[] pairs = [.. Enumerable.Range(1, trace.Length - 1)
            .Select(k => (Step: frequencies[k] - frequencies[k - 1], Turn: trace[k] * Complex.Conjugate(trace[k - 1])))
            .Where(pair => pair.Turn.Magnitude > 0)
            .OrderBy(pair => pair.Step)];
        double? delay = null;
        for (int used = 0; used < pairs.Length;)
        {
            double widest = 1.1 * pairs[Math.Max(used, pairs.Length / 10)].Step, weight = 0, weightedStep = 0;
            while (used < pairs.Length && pairs[used].Step <= widest)
            {
                used++;
            }

            Complex sum = 0;
            foreach (var (step, turn) in pairs.AsSpan(0, used))
            {
                sum += turn * Phasor(step, -(delay ?? 0));
                weight += turn.Magnitude;
                weightedStep += turn.Magnitude * step;
            }

            if (sum.Magnitude < LeastCoherence * weight)
            {
                break;
            }

            double turns = -sum.Phase / (2 * Math.PI);
            delay = (delay ?? 0) + ((delay is null && !eitherSign && turns < -Advance ? turns + 1 : turns) * weight / weightedStep);
        }

        return delay ?? 0;
    }
}
