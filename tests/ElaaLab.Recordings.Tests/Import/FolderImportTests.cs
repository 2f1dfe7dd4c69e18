using System.Security.Cryptography;
using System.Text;
using ElaaLab.Formats.Import;
using ElaaLab.Formats.Import.Placing;

namespace ElaaLab.Recordings.Tests.Import;

public sealed class FolderImportTests : ImportFixture
{
    [Theory]
    [InlineData("el8 el9 el10 el11 el12")]
    [InlineData("0 1 2 3 4")]
    [InlineData("y-10mm y-5mm y0mm y5mm y10mm")]
    [InlineData("scan-8 scan-9 scan-10 scan-11 scan-12")]
    [InlineData("y0.005 y0.01 y0.015 y0.02 y0.025")]
    [InlineData("2359_n1 0002_n2 0006_n3 0011_n4 0013_n5")]
    [InlineData("a B c d e")]
    public void The_files_of_a_folder_are_elements_in_the_order_of_their_numbers(string names)
    {
        string[] paths = WriteElements(names);
        Folder.Write("scan/notes.txt", "Room 3");
        Folder.Write("scan/._el1.s2p", "\0");
        Assert.Equal([1, 2, 3, 4, 5], Elements(Import(Line, Folder["scan"])));
        Assert.Equal([1, 2, 3, 4, 5], Elements(Import(Line, [.. paths.Order(StringComparer.OrdinalIgnoreCase)])));
        Assert.Equal([1, 2, 3, 4, 5], Elements(Import(Line, Folder["scan/*.s2p"])));
    }

    [Fact]
    public void Files_without_numbers_keep_the_order_in_which_they_are_named() =>
        Assert.Equal([1, 2, 3], Elements(Import(Line, WriteElements("left centre right"))));

    [Fact]
    public void A_gap_in_the_numbers_is_refused_until_a_flag_says_what_it_means()
    {
        WriteElements("el1 el2 el4");
        AssertRefuses("4 follows 2", Line, Folder["scan"]);
        Assert.Equal([1, 2, double.NaN, 3], Elements(Import(Line with { Gaps = GapHandling.Unmeasured }, Folder["scan"])));
        Assert.Equal([1, 2, 3], Elements(Import(Line with { Gaps = GapHandling.Close }, Folder["scan"])));
    }

    [Fact]
    public void A_file_that_is_named_unlike_the_rest_is_refused_until_a_pattern_leaves_it_out()
    {
        WriteElements("el1 el2 thru");
        AssertRefuses("thru.s2p is not named like the others", Line, Folder["scan"]);
        Assert.Equal([1, 2], Elements(Import(Line with { Pattern = "el{element}" }, Folder["scan"])));
        Assert.Contains("thru.s2p", Remarks);
    }

    [Theory]
    [InlineData("a{1}_b{0}.s2p", "a{element}_b{snapshot}.s2p")]
    [InlineData("run{0}/p-{1}_x.s2p", "run{snapshot}/*{element}_*")]
    [InlineData("el{1}_snap{0}.S2P", null)]
    public void A_pattern_or_the_words_in_the_names_give_element_and_snapshot(string format, string? pattern)
    {
        string[] paths = [.. Enumerable.Range(0, 10).Select(n => Write(string.Format(null, format, n / 5, (n % 5) + 7), n / 5, n % 5))];
        AssertImportsTheExample(Line with { Pattern = pattern }, Folder["scan"]);
        File.Delete(paths[^1]);
        AssertRefuses("--gaps unmeasured", Line with { Pattern = pattern }, Folder["scan"]);
    }

    [Fact]
    public void Two_numbers_that_could_each_be_the_element_are_refused_with_a_pattern()
    {
        WriteElements("a1_b1 a1_b2 a2_b1 a2_b2");
        AssertRefuses("--pattern \"a{element}_b{snapshot}\"", Line, Folder["scan"]);
        Assert.Equal(
            new(0, 0.0025, -0.0025), Import(Line with { Pattern = "a{element}_b{element}" }, Folder["scan"]).Geometry.Positions[1]);
    }

    [Fact]
    public void A_running_number_is_not_taken_for_the_element_where_the_names_have_one()
    {
        WriteElements("2_el1_snap1 1_el2_snap1 3_el1_snap2 4_el2_snap2");
        Assert.Equal([1, 2], Elements(Import(Line, Folder["scan"])));
        Assert.Equal([1, 2], Elements(Import(Line with { Pattern = "*_el{element}_snap{snapshot}" }, Folder["scan"])));
    }

    [Fact]
    public void The_ends_of_the_scan_are_shown_and_every_source_is_stored_with_its_place()
    {
        string[] paths = WriteElements("p1 p2 p3 p4 p5 p6 p7 p8 p9");
        ImportResult dry = Importer.Import([Folder["scan"]], Folder["out/imported.h5"], Line with { DryRun = true });
        Assert.False(Directory.Exists(Folder["out"]));

        Import(Line, Folder["scan"]);
        Assert.Equal(string.Join('\n', dry.Notes), Remarks);
        Assert.Contains($"p3.s2p is element 3, at (0, -0.01, 0) m\n  ...\n  {paths[6]} is element 7", Remarks);
        using var recording = Recording.Open(Folder["out/imported.h5"]);
        Assert.Equal(paths.Select((path, element) => new SweepOrigin(path, 0, element)), recording.Content.Origins);
    }

    [Theory]
    [InlineData("a.s2p", "# GHz S RI\n1 1 0 2 0 3 0 4 0\n")]
    [InlineData("a.csv", "freq[GHz];re:Trc1_S11;im:Trc1_S11;re:Trc2_S21;im:Trc2_S21;mag:Trc3_S12;ang:Trc3_S12;S22 re;S22 im\n"
        + "1;1;0;2;0;3;0;4;0\n")]
    [InlineData("a.csv", "BEGIN CH1_DATA\nFreq(GHz),S11(REAL),S11(IMAG),S21(REAL),S21(IMAG)\n1,1,0,2,0\nEND\n"
        + "BEGIN CH2_DATA\nFreq(GHz),S12(REAL),S12(IMAG),S22(REAL),S22(IMAG)\n1,3,0,4,0\nEND\n")]
    [InlineData("a.cti", "CITIFILE A.01.00\nVAR FREQ MAG 1\nDATA S[1,1] RI\nDATA S[2,1] RI\nDATA S[1,2] RI\nDATA S[2,2] RI\n"
        + "VAR_LIST_BEGIN\n1e9\nVAR_LIST_END\nBEGIN\n1,0\nEND\nBEGIN\n2,0\nEND\nBEGIN\n3,0\nEND\nBEGIN\n4,0\nEND\n")]
    public void All_S_parameters_are_kept_with_the_channel_first(string name, string text)
    {
        Import(new(), Folder.Write(name, text));
        using var recording = Recording.Open(Folder["out/imported.h5"]);
        Assert.Equal(["S21", "S11", "S12", "S22"], recording.Header.Parameters);
        Assert.Equal(
            [2, 1, 3, 4], recording.Content.Raw.Select(raw => new RecordingContent(recording.Header, raw).ReadChannel().Samples[0]));
        RecordingHeader other = Importer.Import([Folder[name]], "unused", new() { Parameters = ["S22"], DryRun = true }).Header;
        Assert.Equal(("S22", 4), (other.Parameters[0], other.Parameters.Distinct().Count()));
    }

    [Fact]
    public void Files_on_different_grids_are_refused_until_their_common_frequencies_are_asked_for()
    {
        WriteElements("el1");
        Folder.Write("scan/el2.s2p", "# MHz S RI\n26500 0 0 2 -2 0 0 0 0\n26600 0 0 9 9 0 0 0 0\n29000 0 0 2 -7 0 0 0 0\n");
        AssertRefuses("--common-frequencies", Line, Folder["scan"]);
        ChannelData channel = Import(Line with { CommonFrequencies = true }, Folder["scan"]);
        Assert.Equal([26.5e9, 29e9], channel.Frequencies);
        Assert.Equal([new(1, -2), new(1, -7), new(2, -2), new(2, -7)], channel.Samples.ToArray());
    }

    [Fact]
    public void A_one_port_among_two_ports_is_refused()
    {
        Folder.Write("scan/el1.s2p", "# GHz S RI\n1 0 0 1 1 0 0 0 0\n");
        Folder.Write("scan/el2.s1p", "# GHz S RI\n1 2 2\n");
        AssertRefuses("would give S11", Line, Folder["scan"]);
    }

    [Fact]
    public void The_names_and_hashes_of_the_sources_go_into_the_recording()
    {
        string[] paths = [.. WriteElements("el1 el2"), Folder.Write("where.csv", "y (mm);z (mm)\n0;1,5\n5;1,5\n")];
        Assert.Equal(new(0, 0.005, 0.0015), Import(new() { Position = paths[^1] }, Folder["scan"]).Geometry.Positions[1]);
        using var recording = Recording.Open(Folder["out/imported.h5"]);
        Assert.Equal(
            string.Concat(paths.Select(path => $"{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)))}  {path}\n")),
            recording.Header.Provenance["sources"]);
    }

    [Fact]
    public void Positions_are_never_made_up()
    {
        WriteElements("el1 el2");
        AssertRefuses("--spacing", new(), Folder["scan"]);
        AssertRefuses("has 3 positions", new() { Position = Folder.Write("where.csv", "y_mm\n0\n5\n10\n") }, Folder["scan"]);
    }

    [Theory]
    [InlineData("y_m5mm_z-2mm y_p7p5mm_z-2mm y_m5mm_z3mm y_p7p5mm_z3mm", null)]
    [InlineData("a1/p-1.s2p a1/p-2.s2p a2/p-1.s2p a2/p-2.s2p", "a{z}/*{element}")]
    public void Mutated_names_give_each_source_a_place_of_its_own_or_a_refusal(string text, string? pattern) =>
        Mutations.AssertHandled(Encoding.UTF8.GetBytes(text), 1000, Folder["names"], path =>
        {
            NamePattern? parsed = pattern is null ? null : new(pattern);
            string[] names =
                [.. File.ReadAllText(path).Split(' ').Where(name => parsed?.Matches(name) != false).Append(text.Split(' ')[0]).Distinct()];
            var piece = new Piece(1, 1, [1e9], _ => { });
            var placement = new Placement(new(names, parsed, AreListed: true), piece, null, pattern is null ? new() : Line, new());
            Assert.Equivalent(names, placement.Origins.Select(origin => origin.Source).ToArray(), strict: true);
        });

    [Fact]
    public void A_mutated_table_of_positions_gives_a_result_or_a_refusal() => Mutations.AssertHandled(
        "file,port,row,col,y_mm\np2.s2p,2,1,2,5\np1.s2p,1,1,1,0\np3.s2p,3,1,3,10\n"u8.ToArray(), 600, Folder["at.csv"], path =>
        {
            var sources = new SourceNames(["p1.s2p", "p2.s2p", "p3.s2p"], null, AreListed: true);
            var placement = new Placement(sources, new(1, 1, [1e9], _ => { }), PositionsFile.ReadTable(path, null), new(), new());
            Assert.Equal(3, placement.Geometry.Count);
        });

    private static double[] Elements(ChannelData channel) =>
        [.. Enumerable.Range(0, channel.Geometry.Count).Select(element => channel.Sweep(0, element)[0].Real)];

    private string[] WriteElements(string names) => [.. names.Split(' ').Select((name, element) => Write($"{name}.s2p", 0, element))];

    private string Write(string name, int snapshot, int element)
    {
        IEnumerable<string> lines =
            from k in Enumerable.Range(0, 7)
            let sample = Examples.Sample(snapshot, element, k)
            select FormattableString.Invariant($"{26 + (k / 2.0)} 9 9 {sample.Real} {sample.Imaginary} 8 8 7 7\n");
        return Folder.Write($"scan/{name}", "# GHz S RI R 50\n" + string.Concat(lines));
    }
}
