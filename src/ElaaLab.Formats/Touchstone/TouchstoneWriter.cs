using System.Text;

namespace ElaaLab.Formats.Touchstone;

/// <summary>
/// Writes Touchstone in Hz and as real and imaginary parts, with every digit. It is version 1 unless the ports' references differ.
/// </summary>
internal static class TouchstoneWriter
{
    private const int PairsPerLine = 4;

    /// <summary>The file's text. A parameter that the network lacks is written as zero.</summary>
    public static string Format(TouchstoneNetwork network)
    {
        var text = new StringBuilder();
        bool version2 = network.References.Distinct().Count() > 1;
        foreach (string comment in network.Comments.SelectMany(comment => comment.ReplaceLineEndings("\n").Split('\n')))
        {
            text.Append("! ").AppendJoin("", comment.Select(c => char.IsControl(c) ? ' ' : c)).Append('\n');
        }

        text.Append(version2 ? "[Version] 2.0\n" : "").Append(CultureInfo.InvariantCulture, $"# Hz S RI R {network.References[0]}\n");
        if (version2)
        {
            text.Append(CultureInfo.InvariantCulture, $"[Number of Ports] {network.Ports}\n")
                .Append(network.Ports == 2 ? "[Two-Port Data Order] 21_12\n" : "")
                .Append(CultureInfo.InvariantCulture, $"[Number of Frequencies] {network.Frequencies.Count}\n[Reference] ")
                .AppendJoin(' ', network.References.Select(ohms => ohms.ToString(CultureInfo.InvariantCulture)))
                .Append("\n[Network Data]\n");
        }

        var entries = TouchstoneHeader.Entries(network.Ports, network.Ports == 2 ? MatrixOrder.Columns : MatrixOrder.Rows);
        for (int k = 0; k < network.Frequencies.Count; k++)
        {
            text.Append(CultureInfo.InvariantCulture, $"{network.Frequencies[k]}");
            foreach (var entry in entries)
            {
                Complex value = network.Traces.GetValueOrDefault(entry)?[k] ?? 0;
                bool newLine = network.Ports > 2 && entry != (1, 1) && (entry.From - 1) % PairsPerLine == 0;
                text.Append(newLine ? "\n" : "").Append(CultureInfo.InvariantCulture, $" {value.Real} {value.Imaginary}");
            }

            text.Append('\n');
        }

        return text.Append(version2 ? "[End]\n" : "").ToString();
    }
}
