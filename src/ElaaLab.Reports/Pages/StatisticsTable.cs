using static ElaaLab.Reports.Pages.PathText;

namespace ElaaLab.Reports.Pages;

/// <summary>The channel statistics of the whole array, with their range along it and their definitions.</summary>
internal static class StatisticsTable
{
    public static Markup Of(ChannelStatistics statistics, ReportSection section)
    {
        Markup Row(QuotedValue value)
        {
            double[] along = value.Along(statistics).Values;
            string range = along.Any(double.IsFinite) ? $"{Fixed(along.Quantile(0.1), 1)} to {Fixed(along.Quantile(0.9), 1)}" : Unknown;
            return $"""
                <tr><th>{value.Name} ({value.Unit})</th><td>{Fixed(value.Of(statistics.Overall), 2)}</td><td>{range}</td>
                <td class="text">{value.Definition}</td></tr>
                """;
        }

        int all = section.Header.Snapshots;
        string part = statistics.Snapshots < all ? $" The sweeps are those of the first {statistics.Snapshots} of {all} snapshots." : "";
        return $"""
            <div class="scroll"><table class="numbers"><thead><tr><th>Statistic</th><td>Whole array</td><td>Middle 80 % of elements</td>
            <td class="text">Definition</td></tr></thead><tbody>{QuotedValue.All.Select(Row)}</tbody></table></div>
            <p class="note">A dash marks what the data cannot tell.{part}</p>
            """;
    }
}
