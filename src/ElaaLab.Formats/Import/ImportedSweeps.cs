namespace ElaaLab.Formats.Import;

/// <summary>Gives the sweeps of an import their final form, and says what is odd about them.</summary>
internal sealed class ImportedSweeps(SweepSource stored, SharedGrid grid, ImportOptions options)
{
    public void Read(int snapshot, int element, Span<Complex> sweep)
    {
        stored(snapshot, element, sweep);
        grid.Sort(sweep);
        bool unmeasured = options.ZerosUnmeasured && IsZero(sweep);
        foreach (ref Complex sample in sweep)
        {
            sample = unmeasured || !Complex.IsFinite(sample) ? Complex.NaN : options.Conjugate ? Complex.Conjugate(sample) : sample;
        }
    }

    /// <summary>
    /// Warns of samples without a value, and of sweeps of zeros, which are what a script that stopped early leaves in its array.
    /// </summary>
    public void Survey(int snapshots, int elements, ImportLog log, CancellationToken cancellation)
    {
        var sweep = new Complex[grid.Rising.Length];
        long sweeps = (long)snapshots * elements, missing = 0, zeros = 0, firstMissing = -1, firstZero = -1;
        for (long n = 0; n < sweeps; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            Read((int)(n / elements), (int)(n % elements), sweep);
            foreach (Complex sample in sweep)
            {
                missing += double.IsNaN(sample.Real) ? 1 : 0;
            }

            zeros += IsZero(sweep) ? 1 : 0;
            (firstMissing, firstZero) = (firstMissing < 0 && missing > 0 ? n : firstMissing, firstZero < 0 && zeros > 0 ? n : firstZero);
        }

        string Where(long n) => $"the first in snapshot {(n / elements) + 1}, element {(n % elements) + 1}";
        if (missing > 0)
        {
            log.Warn(
                $"{missing} of {sweeps * sweep.Length} samples have no finite value, {Where(firstMissing)}. "
                    + "They are stored as not measured.");
        }

        if (zeros > 0)
        {
            log.Warn(
                $"{zeros} of {sweeps} sweeps are exactly zero, {Where(firstZero)}. "
                    + "If they were never measured, import with --zeros-unmeasured, as an estimate would take them for blockage.");
        }
    }

    private static bool IsZero(ReadOnlySpan<Complex> sweep) => !sweep.ContainsAnyExcept(Complex.Zero);
}
