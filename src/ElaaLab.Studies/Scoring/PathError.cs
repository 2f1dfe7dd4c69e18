namespace ElaaLab.Studies.Scoring;

/// <summary>How one reported path differs from the true one. The errors are squared, and null where the method gave no value.</summary>
internal sealed record PathError(double? Position, double? Gain, PathBound? Bound, int Blocked, int Missed, int FalseAlarms)
{
    public double? OverBound => Position / Bound?.Position;

    public static PathError Between(TruePath truth, FoundPath? found)
    {
        HashSet<int> blocked = [.. truth.Blocked.SelectMany(run => run.Indices)];
        int[] called = [.. (found?.Blocked ?? []).SelectMany(run => run.Indices)];
        int hits = called.Count(blocked.Contains);
        return new(
            found?.Position?.Zip(truth.Position, (a, b) => (a - b) * (a - b)).Sum(),
            found is null ? null : Math.Pow(found.Gain - truth.Gain, 2),
            truth.Bound,
            blocked.Count,
            blocked.Count - hits,
            called.Length - hits);
    }
}
