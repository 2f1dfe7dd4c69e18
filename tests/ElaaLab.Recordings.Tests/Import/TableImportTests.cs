using System.Globalization;
using ElaaLab.Formats.Import;

namespace ElaaLab.Recordings.Tests.Import;

public sealed class TableImportTests : ImportFixture
{
    [Fact]
    public void A_real_impulse_response_gives_the_frequencies_above_zero_and_below_half_its_rate()
    {
        ChannelData channel = Import(new() { Carrier = 0 }, Folder.Write("a.csv", "time_ns,volts\n0,0\n1,2\n2,0\n3,0\n"));
        Assert.Equal(250e6, Assert.Single(channel.Frequencies), 1e-3);
        Assert.InRange((channel.Samples[0] - new Complex(0, -2)).Magnitude, 0, 1e-12);
    }

    /// <summary>In a row: 0 snapshot, 1 element, 2 GHz, 3 real, 4 imaginary, 5 dB, 6 degrees, 7 magnitude, 8 radians, 9 y in mm.</summary>
    [Theory]
    [InlineData("snapshot,element,freq_GHz,re,im", "{0},{1},{2},{3},{4}")]
    [InlineData("Imag;Real;Frequency (Hz);Antenna;Rep", "{4};{3};{2}e9;rx{1};{0}")]
    [InlineData("Scan of room 3\n\nsnap\tel\tf\tS21\tS21\n\t\tGHz\tdB\tdeg", "{0}\t{1}\t{2}\t{5}\t{6}")]
    [InlineData("# snapshot element freq[MHz] abs phase_rad", "{0}  {1}  {2}e3  {7}  {8}")]
    [InlineData(",snapshot,element,frequency,H", "7,{0},{1},{2}e9,({3}{4}j)")]
    [InlineData("snapshot,element,Freq(GHz),S11(DB),S11(DEG),S21(DB),S21(DEG)", "{0},{1},{2},-3,0,{5},{6}")]
    [InlineData("Snapshot, Element, Freq, S[2,1]re, S[2,1]im, CV[1,1]", "{0}, {1}, {2}e9, {3}, {4}, 0")]
    [InlineData("snapshot,element,f_ghz,tx_dbm,phase_rad,mag", "{0},{1},{2},0,{8},{7}")]
    [InlineData("snapshot;element;freq[GHz];re:Trc1_S21;im:Trc1_S21;", "{0};{1};{2};{3};{4};")]
    [InlineData("snapshot,element,f (GHz),S21 (dB),Phase (°),note", "{0},{1},{2},{5},{6},\"a, b\"")]
    public void A_row_for_each_sample_is_read_by_the_names_of_its_columns(string header, string row) =>
        AssertImportsTheExample(Line, Write(header, row));

    [Fact]
    public void Positions_in_the_table_tell_the_elements_apart() =>
        AssertImportsTheExample(new(), Write("snapshot,y_mm,freq_ghz,real,imag", "{0},{9},{2},{3},{4}", shuffle: false));

    [Theory]
    [InlineData("", "{0},{1},{2}e9,{3},{4}", "--columns")]
    [InlineData("snapshot,element,frequency,Formatted Data,Formatted Data", "{0},{1},{2}e9,{3},{4}", "--columns")]
    [InlineData("snapshot,element,f_ghz,gain, raw,re,im", "{0},{1},{2},1,{3},{4}", "--columns")]
    [InlineData("snapshot,element,frequency,re,im", "{0},{1},{2},{3},{4}", "--frequency-unit GHz")]
    [InlineData("snapshot,element,f_ghz,mag,phase", "{0},{1},{2},{7},{8}", "--parts linear,deg")]
    [InlineData("pass,element,f_ghz,re,im", "{0},{1},{2},{3},{4}", "same frequency, element and snapshot")]
    [InlineData("snapshot,element,f_ghz,a_re,a_im,b_re,b_im", "{0},{1},{2},{3},{4},0,0", "--parameter")]
    [InlineData("snapshot,element,f_ghz,re,im", "{0},{1},{2},{3}V,{4}", "line 2, column 4: '1V' is not a number")]
    public void A_table_in_doubt_is_refused_with_the_flag_that_settles_it(string header, string row, string message) =>
        AssertRefuses(message, Line, Write(header, row, shuffle: false));

    [Fact]
    public void Flags_name_what_the_header_does_not() => AssertImportsTheExample(
        Line with { Columns = ["snapshot", "-", "element", "frequency", "mag", "phase"], Parts = ["db", "rad"], FrequencyUnit = 1e9 },
            Write("", "{0},5,{1},{2},{5},{8}"));

    [Fact]
    public void A_missing_row_is_refused_until_it_is_said_to_be_unmeasured()
    {
        string path = Folder.Write("a.csv", "element,f_ghz,re,im\n1,1,1,0\n1,2,2,0\n2,1,3,0\n");
        AssertRefuses("--gaps unmeasured", Line, path);
        Assert.Equal([1, 2, 3, Complex.NaN], Import(Line with { Gaps = GapHandling.Unmeasured }, path).Samples.ToArray());
    }

    [Fact]
    public void A_table_that_stops_within_its_last_number_is_refused()
    {
        string whole = File.ReadAllText(Write("snapshot,element,f_ghz,re,im", "{0},{1},{2},{3},{4:F3}"));
        AssertImportsTheExample(Line, Folder.Write("a.csv", whole[..^1]));
        AssertRefuses("cut short", Line, Folder.Write("a.csv", whole[..^3]));
    }

    [Fact]
    public void An_analysers_files_are_an_element_each()
    {
        foreach (int n in new[] { 9, 10 })
        {
            Folder.Write(
                $"scan/trace{n}.csv",
                "!CSV A.01.01\n!Source: "
                    + $"Standard\n\nBEGIN CH1_DATA\nFreq(Hz),S21(REAL),S21(IMAG)\n1000000000,{n},0\n2000000000,0,{n}\nEND\n\n");
        }

        Assert.Equal([9, new(0, 9), 10, new(0, 10)], Import(Line, Folder["scan"]).Samples.ToArray());
    }

    [Fact]
    public void Pairs_of_columns_can_be_an_element_each() => Assert.Equal(
        [new(1, 2), new(5, 6), new(3, 4), new(7, 8)],
        Import(Line with { Parameters = ["all"] }, Folder.Write("a.csv", "f_ghz,re1,re2,im1,im2\n1,1,3,2,4\n2,5,7,6,8\n"))
            .Samples.ToArray());

    [Fact]
    public void A_mutated_table_gives_a_result_or_a_refusal() => Mutations.AssertHandled(
        File.ReadAllBytes(Write("Title\nsnapshot;element;y_mm;Freq (GHz);S21 dB;S21 deg", "{0};{1};{9};{2};{5:F2};{6:F1}")), 800,
            Folder["mutant.csv"], path =>
        {
            var (options, log) = (new ImportOptions { Gaps = GapHandling.Unmeasured }, new ImportLog());
            using var plan = ImportPlan.Make(new([path], options, "unused", log), options, log);
            plan.Copy((_, _) => { });
        });

    private string Write(string header, string format, bool shuffle = true)
    {
        string[] rows =
        [
            .. from n in Enumerable.Range(0, 70)
               let h = Examples.Sample(n / 35, n / 7 % 5, n % 7)
               select string.Format(CultureInfo.InvariantCulture, format, n / 35, (n / 7 % 5) + 8, 26 + (n % 7 / 2.0), h.Real, h.Imaginary,
                   20 * Math.Log10(h.Magnitude), double.RadiansToDegrees(h.Phase), h.Magnitude, h.Phase, 5 * ((n / 7 % 5) - 2)),
        ];
        new Random(1).Shuffle(shuffle ? rows : []);
        return Folder.Write("a.csv", string.Join('\n', [header, .. rows, ""]));
    }
}
