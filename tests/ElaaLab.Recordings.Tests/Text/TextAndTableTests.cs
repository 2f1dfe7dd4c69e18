using System.Text;
using CsCheck;
using ElaaLab.Files;

namespace ElaaLab.Recordings.Tests.Text;

public sealed class TextAndTableTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(65001, true, "\r\n")]
    [InlineData(65001, false, "\r")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1200, false, "\n")]
    [InlineData(1201, true, "\n")]
    [InlineData(1201, false, "\r")]
    [InlineData(12000, true, "\n")]
    [InlineData(1252, false, "\r\n")]
    public void Text_is_the_same_in_any_encoding_and_with_any_line_ends(int codePage, bool mark, string lineEnd)
    {
        string text = string.Concat(Enumerable.Repeat("Büro: 5 µm, 20 °C – €\n\n", 5000));
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllBytes(folder["a"], [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.ReplaceLineEndings(lineEnd))]);
        Assert.Equal(text, TextFile.Read(folder["a"], 1_000_000));
    }

    [Theory]
    [InlineData(1251, "Коридор")]
    [InlineData(936, "走廊")]
    [InlineData(932, "廊下テスト")]
    public void A_code_page_that_is_not_Western_is_refused_where_it_would_garble_a_name(int codePage, string name)
    {
        File.WriteAllBytes(folder["a"], CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes($"# {name}\ny_mm\n5\n"));
        Assert.Contains("line 1: the text is not Unicode", Assert.Throws<InputException>(() => TextFile.Read(folder["a"], 100)).Message);
        Assert.Equal(0.005, PositionsFile.Read(folder["a"]).Positions[0].Y);
    }

    [Theory]
    [InlineData("PK\x03\x04", "workbook")]
    [InlineData("one line and then\0\0\0\0", "zero bytes")]
    [InlineData("a text that is longer than thirty bytes", "limit of 30 B")]
    public void What_is_not_text_or_is_too_large_is_refused(string content, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => TextFile.Read(folder.Write("a", content), 30)).Message);

    [Theory]
    [InlineData("y_mm,z_mm\n1.5,-2\n1000.25,3\n")]
    [InlineData("sep=;\nRail 5\" long;;\nElements;2\n\n\"Y (mm)\";\"Z (mm)\";\n1,5;-2;\n;;\n1.000,25;3;\n")]
    [InlineData("y_mm,z_mm\n\"1,5\",\"−2\"\n\"1000,25\",3\n")]
    [InlineData("# y [mm]  z [mm]\n  1,5   -2\n# moved\n1000,25    3")]
    [InlineData("\"y\n(mm)\",z_mm,note\n1.5,-2,\"two\nlines, 3\"\n1000.25,3,\n")]
    [InlineData("z\ty\ncm\tm\n-0.2\t0.0015\n0.3\t1.00025\n")]
    [InlineData("element, name, y in mm, z in mm\n2, B, 1000.25, 3\n1, A, 1.5, -2\n")]
    [InlineData("yMillimetres|zMillimetres\n1.5|-2\nyMillimetres|zMillimetres\n1,000.25|3\n")]
    [InlineData("y (micrometres),z (centimeters)\n1500,-0.2\n1000250,0.3\n")]
    public void A_table_of_positions_is_the_same_however_it_was_saved(string text) =>
        Assert.Equal([new(0, 0.0015, -0.002), new(0, 1.00025, 0.003)], PositionsFile.Read(folder.Write("a.csv", text)).Positions);

    [Fact]
    public void One_column_with_decimal_commas_is_one_column() =>
        Assert.Equal(
            [0.0025, 0.005, 0.0075], PositionsFile.Read(folder.Write("a.csv", "y_mm\n2,5\n5\n7,5\n")).Positions.Select(point => point.Y));

    [Theory]
    [InlineData("x,y,z\n0,1,0\n", "m or mm")]
    [InlineData("x_mm,y\n0,1\n", "only some")]
    [InlineData("y_mm;z_mm\n1,500;2\n", "thousands separator")]
    [InlineData("y_mm;z_mm\n1.500;2,5\n", "thousands separator")]
    [InlineData("y_mm,z_mm\n1\n2,2\n3,3\n", "line 2, column 2: the value is missing")]
    [InlineData("y_mm,z_mm\n1,1\n2,2\n3,5,3\n", "line 4, column 3")]
    [InlineData("y_mm,z_mm\n1,1\n#N/A,2\n3,3\n", "'#N/A' is not a number")]
    [InlineData("y_mm,z_mm\nl,1\n2,2\n3,3\n", "line 2, column 1: 'l' is not a number")]
    [InlineData("element,y_mm\n1,1\n3,2\n", "element 3 follows element 1")]
    [InlineData("y_mm,z_mm\n", "no rows")]
    public void A_table_that_could_be_misread_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => PositionsFile.Read(folder.Write("a.csv", text))).Message);

    [Theory]
    [InlineData("1,,0,1\n1,1,,\n", "1?01 11??")]
    [InlineData(",,1,\n1,0,1,1\n0,,,\n", "??1? 1011 0???")]
    [InlineData("a;b;c;d\n1;0;1;\n;1;1;\n", "101? ?11?")]
    [InlineData(",0,1,2,3\n0,,0.0,,1.0\n1,1.0,,,\n2,1.0,1.0,0.0,\n3,,,,\n", "?0?1 1??? 110? ????")]
    [InlineData("scene\ta\tb\tc\ndoor\t\t\t1\ndesk\t1\t0\t\n", "??1 10?")]
    [InlineData("1,0,1,\n1,,1,\n", "101 1?1")]
    public void An_empty_cell_of_a_mask_is_unknown(string text, string masks) => Assert.Equal(
        masks.Split(' '),
        MaskTable.Read(folder.Write("a.csv", text)).Select(
            mask => string.Concat(mask.Select(seen => seen switch { true => '1', false => '0', _ => '?' }))));

    [Fact]
    public void A_mutated_mask_gives_a_result_or_a_refusal() =>
        Mutations.AssertHandled(",0,1,2\n0,,0,1\n1,1,,\n2,1,1,0\n"u8.ToArray(), 600, folder["a.csv"], path => MaskTable.Read(path));

    [Fact]
    public void Written_text_is_never_a_formula_and_numbers_stay_numbers()
    {
        var text = new StringWriter();
        new CsvWriter(text).Row("=1+1", "a,\"b\"", -1.5, null, true, "-x");
        Assert.Equal("'=1+1,\"a,\"\"b\"\"\",-1.5,,1,'-x\n", text.ToString());
    }

    [Fact]
    public void Names_are_ordered_by_the_value_of_their_numbers() => Gen.Select(Gen.ULong, Gen.ULong).Sample(
        (a, b) => a == b || Math.Sign(NaturalOrder.Comparer.Compare($"El{a}_9.s2p", $"el00{b}_1.s2p")) == a.CompareTo(b),
            seed: "0N0XIzNsQ0O2", threads: 1);
}
