using System.Globalization;

namespace ElaaLab.Plugins.Vna.Drivers;

internal static class NumberRows
{
    /// <summary>Reads rows of numbers, parted by spaces, commas or brackets; null unless each has the given number of them.</summary>
    public static double[][]? Parse(IEnumerable<string> lines, int columns)
    {
        var rows = new List<double[]>();
        foreach (string line in lines)
        {
            string[] fields = line.Split([' ', '\t', ',', '['], StringSplitOptions.RemoveEmptyEntries);
            double[] row = new double[columns];
            if (fields.Length != columns
                || !fields.Index().All(field => double.TryParse(field.Item, CultureInfo.InvariantCulture, out row[field.Index])))
            {
                return null;
            }

            rows.Add(row);
        }

        return [.. rows];
    }
}
