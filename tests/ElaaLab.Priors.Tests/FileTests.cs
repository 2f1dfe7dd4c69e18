using ElaaLab.Estimation;
using ElaaLab.Formats;

namespace ElaaLab.Priors.Tests;

public class FileTests
{
    [Fact]
    public void A_prior_of_version_1_opens_whole_and_is_written_back_the_same()
    {
        IsingPrior prior = PriorFile.Load("prior-v1.json", Repository.PathTo("tests/ElaaLab.Priors.Tests/Formats"));

        foreach (IsingPrior read in new[] { prior, PriorFile.Parse(PriorFile.ToJson(prior), "copy") })
        {
            Assert.Equal(
                (-1.75, -0.05, 0.04, 0.002, 0.005),
                (read.LineOfSight!.Beta, read.Couplings.Gamma, read.BlockedVariance, read.VisibleVariance, read.Spacing!.Value));
            Assert.Equal([-0.1, -0.2, -0.3], read.LineOfSight.ElementGamma!);
            Assert.Equal([-1, -1.5], read.Couplings.EdgeBeta!);
        }
    }

    [Fact]
    public void A_row_for_each_path_gives_the_line_of_sight_first()
    {
        IsingPrior prior = PriorFile.Parse("""{"Beta": [[-2], [-1], [-1]], "gamma": -0.1, /* by hand */ }""", "p.json");

        Assert.Equal((new IsingCouplings(-2, -0.1), new IsingCouplings(-1, -0.1)), (prior.LineOfSight, prior.Couplings));
    }

    [Theory]
    [InlineData("""{"format": "elaalab-prior", "format_version": 2, "new": 1}""", "Update ElaaLab")]
    [InlineData("""{"format": "other"}""", "not a prior")]
    [InlineData("[1]", "not a prior")]
    [InlineData("""{"beta": -1}""", "'gamma' is missing")]
    [InlineData("""{"beta": -1, "gama": 0}""", "Did you mean 'gamma'")]
    [InlineData("""{"beta": -1, "beta": -2, "gamma": 0}""", "twice")]
    [InlineData("""{"beta": [-1, null], "gamma": 0}""", "value 2 of beta")]
    [InlineData("""{"beta": 1e999, "gamma": 0}""", "finite")]
    [InlineData("""{"beta": [], "gamma": 0}""", "between")]
    [InlineData("""{"beta": [[-1], [-2], [-3]], "gamma": 0}""", "no fixed order")]
    [InlineData("""{"beta": -1, "gamma": 0, "blocked_variance": -1}""", "blocked_variance")]
    [InlineData("{\n\"beta\": -1,5}", "line 2")]
    public void A_bad_prior_is_refused_with_its_name_and_the_cause(string json, string cause)
    {
        string message = Assert.Throws<InputException>(() => PriorFile.Parse(json, "p.json")).Message;

        Assert.StartsWith("p.json", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_shipped_prior_loads_by_name_and_says_where_it_comes_from()
    {
        Assert.Equal((ArrayTopology.Chain, null), (PriorFile.Load("person").Topology, PriorFile.Load("independent").Topology));
        Assert.Equal(Directory.GetFiles(Repository.PathTo("calibration/priors"), "*.json").Length, PriorFile.ShippedNames.Count);
        Assert.All(PriorFile.ShippedNames, name =>
        {
            Assert.InRange(PriorFile.Load(name.ToUpperInvariant()).Couplings.Beta, -5, 0);
            Assert.Matches("^(From simulation|Not fitted)", PriorFile.DescribeShipped(name));
        });
        Assert.Contains("independent", Assert.Throws<InputException>(() => PriorFile.Load("nowhere")).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1,0,0,1\n1,1,0,0\n0,1,1,1\n")]
    [InlineData("e1;e2;e3;e4\r\n1;0;0;1\r\n1;1;0;0\r\n\r\n0;1;1;1")]
    [InlineData("1.000e+00 0.000e+00 0.000e+00 1.000e+00\n1.0 1.0 0.0 0.0\n0 1 1 1\n")]
    [InlineData(",0,1,2,3\n0,1,0,0,1\n1,1,1,0,0\n2,0,1,1,1\n")]
    [InlineData("0,1,2,3\n1,0,0,1\n1,1,0,0\n0,1,1,1\n")]
    [InlineData("scene,a,b,c,d\ndoor,1,0,0,1\ndesk,1,1,0,0\nwall,0,1,1,1\n")]
    [InlineData("# masks\nTRUE\tFALSE\tFALSE\tTRUE\nTrue\tTrue\tFalse\tFalse\nfalse\ttrue\ttrue\ttrue\n")]
    public void Masks_are_read_as_people_save_them(string text) =>
        Assert.Equal(
            ["1001", "1100", "0111"], Masks(text).Select(pattern => string.Concat(pattern.Visible.Select(visible => visible ? 1 : 0))));

    [Fact]
    public void An_unknown_element_is_not_observed() =>
        Assert.Equal([3, 4], Masks("1,NaN,0,1\n1,1,1,1\n").Select(pattern => pattern.Observed));

    [Theory]
    [InlineData("1,0,1\n1,2,1\n", "line 2, column 2")]
    [InlineData("1,0,1,1\n1,0,1,1\n1,0\n", "line 3, column 3")]
    [InlineData("1,0,1\n1,0,1\n1,x,1\n", "line 3, column 2")]
    public void A_bad_mask_is_refused_with_its_place(string text, string place) =>
        Assert.Contains(place, Assert.Throws<InputException>(() => Masks(text)).Message, StringComparison.Ordinal);

    private static IReadOnlyList<Pattern> Masks(string text)
    {
        using var folder = new TempFolder();
        return new MaskSet("masks", MaskTable.Read(folder.Write("masks.csv", text))).Read(IsingPrior.Default, default).Patterns;
    }
}
