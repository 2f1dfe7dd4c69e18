using System.Text;
using ElaaLab.Formats.Touchstone;

namespace ElaaLab.Recordings.Tests.Text;

public sealed class TouchstoneTests : IDisposable
{
    private const string Version2 = """
        ! Two ports
        [Version] 2.1
        # MHz S RI R 50
        [Number of Ports] 2
        [Two-Port Data Order] 12_21
        [Number of Frequencies] 2
        [Reference] 50
          75
        [Begin Information]
        [Anything] 1 2
        [End Information]
        [Network Data]
        1500 0 0 3 3
             0 0.1 4 4
        2500 0 0 3 3 -1 0 4 4
        [Noise Data]
        4 .7 .64 69 19
        [End]
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a.s2p", "# GHz S RI R 50\n1.5 0 0 0 0.1 3 3 4 4\n2.5 0 0 -1 0 3 3 4 4\n")]
    [InlineData("a.S2P", "#\n1.5 0 0 .1 90 3 3 4 4 ! a remark\n\n!\n2.5 0 0 1 180 3 3 4 4\n1 0.7 0.6 69 0.4\n3 0.7 0.6 69 0.4\n")]
    [InlineData("a.s2p", "Run 5, by Jörg\n# of room 3\n  # r 50,0 db khz\r1,5e6;0;0;-20;90;3;3;4;4;\r2500000\t0 0 0,0 -180 3 3 4 4\x1a")]
    [InlineData("a.s2p", "# Hz S RI\n1.5D9, 0,0, 0,0.1, 3,3, 4,4\n2.5e9,0,0,-1,0,3,3,4,4\n")]
    [InlineData("a.s2p", "# Hz S RI\n1.500.000.000 0 0 0 0,1\n 3 3 4 4\n2.500.000.000 0 0 −1 0\n 3 3 4 4\n")]
    [InlineData("a.s1p", "# MHZ S MA R 50\n1500,000 0 0 0,1 90\n2500,000 0 0 1 180\n")]
    [InlineData("a.txt", "# GHz S RI\n1.5 0 0 3 3 3 3\n0 0.1 4 4 4 4\n5 5 5 5 5 5\n2.5 0 0 3 3 3 3\n-1 0 4 4 4 4\n5 5 5 5 5 5\n")]
    [InlineData("a.ts", Version2)]
    [InlineData("a.ts", "[version] 2.0\n# GHz S RI\n[number of ports] 2\n[matrix format] upper\n1.5 0 0 0 0.1 4 4\n2.5 0 0 -1 0 4 4\n")]
    public void The_same_transmission_is_read_however_it_is_written(string name, string text)
    {
        TouchstoneNetwork network = TouchstoneReader.Read(folder.Write(name, text), entry => entry == (2, 1));
        Assert.Equal([1.5e9, 2.5e9], network.Frequencies);
        Assert.Equal([new(0, 0.1), -1], network.Trace("s21"));
    }

    [Theory]
    [InlineData("a.s1p", "1 2 3\n", "line 1: no option line")]
    [InlineData("a.s1p", "# GHz S XY\n1 2 3\n", "not understood")]
    [InlineData("a.s1p", "# GHz Y RI\n1 2 3\n", "Y-parameters")]
    [InlineData("a.s1p", "# GHz S RI\n1 2 3\n# MHz S RI\n2000 2 3\n", "second option line")]
    [InlineData("a.s1p", "# GHz S RI\n2 2 3\n2 2 3\n", "2 GHz twice")]
    [InlineData("a.s1p", "# GHz S RI\n1 2 3\n3 2 3\n2 2 3\n", "line 4: frequencies must rise or fall")]
    [InlineData("a.s1p", "# MHz S RI\n1,500 0.5 3\n", "thousands separator")]
    [InlineData("a.s1p", "# MHz S RI\n1.500 0,5 3\n", "thousands separator")]
    [InlineData("a.s2p", "# GHz S RI\n1 2 3 4 5\n", "needs 9 numbers")]
    [InlineData("a.s2p", "# GHz S RI\n1 1 1 2 2 3 3 4 4\n2 1 1 2 2\n", "line 3: a frequency needs 9 numbers")]
    [InlineData("a.s2p", "# GHz S RI\n1 1 1 2 2 3 3 4 4\n2 1 1 2 x 3 3 4 4\n", "line 3: 'x' is not a number")]
    [InlineData("a.s1p", "# GHz S RI\n1 2 1E-3\n2 2 1E-3\n3 2 1E-3\n4 2 1E-3\n5 2 1", "cut short")]
    [InlineData("a.s99999p", "# GHz S RI\n1 2 3\n", "more than 1000 ports")]
    [InlineData("a.ts", "[Version] 2.0\n# GHz S RI\n[Number of Ports] 2000000000\n", "between 1 and 1000")]
    [InlineData("a.ts", "[Version] 2.0\n# GHz S RI\n[Number of Ports] 1\n[Number of Frequencies] 2\n1 2 3\n", "declares 2 frequencies")]
    [InlineData("a.ts", "[Version] 2.0\n# GHz S RI\n[Number of Ports] 2\n1 1 1 2 2 3 3 4 4\n", "Two-Port Data Order")]
    [InlineData("a.ts", "[Version] 2.0\n[Mixed-Mode Order] D1,2 C1,2\n", "mixed-mode")]
    public void A_file_that_could_be_misread_is_refused(string name, string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => TouchstoneNetwork.Load(folder.Write(name, text))).Message);

    [Fact]
    public void Signs_that_a_file_was_cut_short_are_warnings() =>
        Assert.Equal(2, TouchstoneNetwork.Load(folder.Write("a.s1p", "! Points: 3\n# GHz S RI\n1 0.25 0.25\n2 0.25 0.2")).Warnings.Count);

    [Theory]
    [InlineData(1, 50)]
    [InlineData(2, 50)]
    [InlineData(2, 75)]
    [InlineData(11, 50)]
    public void What_is_written_is_read_back_to_the_last_digit(int ports, double lastReference)
    {
        var written = TouchstoneNetwork.Of([1e9 / 3, 2e9], ports, (to, from) => [new(to / 7.0, from * 1e-20), Complex.NaN]) with
        {
            References = [.. Enumerable.Repeat(50.0, ports - 1), lastReference],
            Comments = ["two\n# Hz Z lines"],
        };
        written.Save(folder[$"a.s{ports}p"]);

        TouchstoneNetwork read = TouchstoneNetwork.Load(folder[$"a.s{ports}p"]);
        Assert.Equal(written.Frequencies, read.Frequencies);
        Assert.Equal(written.References, read.References);
        Assert.All(written.Parameters, parameter => Assert.Equal(written.Trace(parameter), read.Trace(parameter)));
    }

    [Theory]
    [InlineData(Version2)]
    [InlineData("! Points: 2\n# GHz S MA R 50\n1,5 0 0 0,1 90 3 3 4 4\n2,5 0 0 1 180 3 3 4 4\n1 0,7 0,6 69 0,4\n")]
    public void A_mutated_file_gives_a_result_or_a_refusal(string text) =>
        Mutations.AssertHandled(Encoding.UTF8.GetBytes(text), 1500, folder["a.s2p"], path => TouchstoneNetwork.Load(path));
}
