namespace ElaaLab.Formats.Import;

/// <summary>Gives the sweeps of an import their final form, and says what is odd about them.</summary>
internal sealed class ImportedSweeps(SampleStore store, ImportPlan plan, ImportOptions options)
{
    /// <summary>
    /// What analysers write for a parameter that they did not measure is a constant of at most -100 dB, or -200 dB with any phase.
    /// </summary>
    private const double ConstantLevel = 1.0001e-5, FloorLevel = 1e-10;

    private readonly Complex[] taps = new Complex[plan.Transform?.Delays.Length ?? 0];

    /// <summary>The sweeps of a parameter. The channel is the first.</summary>
    public SweepSource Of(int parameter) => (snapshot, element, sweep) =>
    {
        if (plan.StartOf(parameter, snapshot, element) is not { } start)
        {
            sweep.Fill(Complex.NaN);
            return;
        }

        Span<Complex> stored = plan.Transform is null ? sweep : taps;
        store.Read(start, stored);
        plan.Grid.Sort(stored);
        bool unmeasured = options.ZerosUnmeasured && parameter == 0 && IsPlaceholder(stored);
        plan.Transform?.Apply(taps, sweep);
        foreach (ref Complex sample in sweep)
        {
            sample = unmeasured || !Complex.IsFinite(sample) ? Complex.NaN : options.Conjugate ? Complex.Conjugate(sample) : sample;
        }
    };

    /// <summary>
    /// Warns of samples without a value, and of sweeps that were never measured: the zeros that a script which stopped early leaves in
    /// its array, and the -200 dB that an analyser writes for a parameter that is switched off.
    /// </summary>
    public void Survey(ImportLog log, CancellationToken cancellation)
    {
        var sweep = new Complex[plan.Frequencies.Length];
        SweepSource channel = Of(0);
        int elements = plan.Placement.Elements;
        long sweeps = (long)plan.Placement.Snapshots * elements, missing = 0, blank = 0, firstMissing = -1, firstBlank = -1;
        double level = 0;
        for (long n = 0; n < sweeps; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            channel((int)(n / elements), (int)(n % elements), sweep);
            foreach (Complex sample in sweep)
            {
                missing += double.IsNaN(sample.Real) ? 1 : 0;
            }

            firstMissing = firstMissing < 0 && missing > 0 ? n : firstMissing;
            if (IsPlaceholder(sweep) && blank++ == 0)
            {
                (firstBlank, level) = (n, sweep[0].Magnitude);
            }
        }

        string Where(long n) => $"the first in snapshot {(n / elements) + 1}, element {(n % elements) + 1}";
        string value = level == 0 ? "exactly zero" : FormattableString.Invariant($"{20 * Math.Log10(level):F0} dB throughout");
        if (blank == sweeps && options.Parameters is null && (level > 0 || MeasuredParameters().Any()))
        {
            string offered = MeasuredParameters().Any() ? $": {Wording.List(MeasuredParameters())}" : "";
            throw new InputException(
                $"{plan.Parameters.ElementAtOrDefault(0) ?? "The channel"} is {value}, so it was not measured. "
                    + $"Choose another trace with --parameter{offered}.");
        }

        if (missing > 0)
        {
            log.Warn(
                $"{missing} of {sweeps * sweep.Length} samples have no finite value, {Where(firstMissing)}. "
                    + "They are stored as not measured.");
        }

        if (blank > 0)
        {
            log.Warn(
                $"{blank} of {sweeps} sweeps are {value}, {Where(firstBlank)}. "
                    + "If they were never measured, import with --zeros-unmeasured, or an estimate will treat them as blockage.");
        }
    }

    private static bool IsPlaceholder(ReadOnlySpan<Complex> sweep) =>
        (sweep[0].Magnitude <= (sweep.Length > 1 ? ConstantLevel : 0) && !sweep.ContainsAnyExcept(sweep[0]))
        || (IsFloor(sweep[0]) && sweep.ToArray().All(IsFloor));

    private static bool IsFloor(Complex sample) => Math.Abs((sample.Magnitude / FloorLevel) - 1) < 1e-6;

    private IEnumerable<string> MeasuredParameters() => plan.Parameters.Where((_, parameter) =>
    {
        var sweep = new Complex[plan.Frequencies.Length];
        Of(parameter)(0, 0, sweep);
        return !IsPlaceholder(sweep);
    });
}
