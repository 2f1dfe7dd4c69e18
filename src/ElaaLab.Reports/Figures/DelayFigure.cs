namespace ElaaLab.Reports.Figures;

/// <summary>Power by element and delay, before and after the fitted paths are removed.</summary>
internal sealed class DelayFigure(ChannelExcerpt excerpt, ArrayLayout layout, bool absoluteDelays)
{
    private const int MostColumns = 360, MostRows = 256;

    private readonly DelayTransform transform = excerpt.Transform;

    public string Caption =>
        $"Each element's delay profile, from the mean of its snapshots{(transform.IsWideband ? " through a Hann window" : "")}. "
            + $"The band resolves {PathText.Significant(1e9 * transform.Resolution)} ns "
            + $"({PathText.Metres(transform.Resolution * Physics.SpeedOfLight)}), "
            + $"and delays repeat every {PathText.Significant(1e9 * transform.Period)} ns."
            + (absoluteDelays ? "" : " Cable and instrument delays are included.")
            + (excerpt.IsSparse ? " Most elements were not measured, so the measured ones are drawn wider." : "") + excerpt.Omissions;

    public Figure Draw()
    {
        var window = DelayWindow.Around(excerpt.Profiles, transform);
        double[][] measured = Picture(excerpt.Profiles, window);
        double[][][] pictures = excerpt.HasResidual
            ? [measured, Picture(excerpt.Elements.Select(e => transform.Profile(e.Residual)), window)]
            : [measured];
        var (first, last) = window.Nanoseconds(transform);
        return PowerPictures.Draw(pictures, new(0.5, layout.Order.Count + 0.5, first, last), layout.RowLabel, "Delay (ns)");
    }

    /// <summary>Gives each element the profile of the nearest that was measured, up to the mean gap away. Longer gaps stay grey.</summary>
    private double[][] Widened(double[][] byElement)
    {
        int[] measured = [.. Enumerable.Range(0, byElement.Length).Where(index => double.IsFinite(excerpt.Elements[index].Power))];
        int reach = (measured[^1] - measured[0]) / (measured.Length - 1);
        int Source(int index)
        {
            int found = Array.BinarySearch(measured, index), next = found < 0 ? ~found : found;
            int nearest = measured[Math.Max(0, next - 1)..Math.Min(measured.Length, next + 1)].MinBy(other => Math.Abs(other - index));
            return Math.Abs(nearest - index) <= reach ? nearest : index;
        }

        return [.. Enumerable.Range(0, byElement.Length).Select(index => byElement[Source(index)])];
    }

    private double[][] Picture(IEnumerable<float[]> profiles, DelayWindow window)
    {
        double[][] byElement = [.. profiles.Select(profile => window.Rows(profile, MostRows))];
        byElement = excerpt.IsSparse ? Widened(byElement) : byElement;
        ArraySegment<double[]>[] columns = [.. byElement.Groups(MostColumns)];
        return [.. Enumerable.Range(0, byElement[0].Length)
            .Select(row => columns.Select(column => column.Select(e => e[row]).FiniteMean()).ToArray())];
    }
}
