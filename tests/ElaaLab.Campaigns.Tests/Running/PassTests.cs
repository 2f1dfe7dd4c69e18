using System.Numerics;
using ElaaLab.Campaigns.Planning;

namespace ElaaLab.Campaigns.Tests.Running;

public sealed class PassTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(100, 8)]
    [InlineData(512, 16)]
    [InlineData(3001, 16)]
    public void Every_number_of_passes_covers_the_aperture_without_a_grating_lobe(int elements, int passes)
    {
        var layout = new PassLayout(ArrayGeometry.Line(elements, 0.005));

        Assert.Equal(passes, layout.Count);
        for (int done = 1; done <= passes; done++)
        {
            int[] taken = [.. Enumerable.Range(0, elements).Where(element => layout.PassOf(element) < done)];
            int[] ends = [-1, .. taken, elements];
            Assert.InRange(ends.Zip(ends.Skip(1), (a, b) => b - a).Max(), 1, (2 * passes / (1 << int.Log2(done))) - 1);

            // The array factor away from the main lobe, by brute force. A grating lobe would reach 1, and the highest sidelobe of
            // elements at random places passes this bound once in a hundred draws.
            Complex Factor(int turn) =>
                taken.Aggregate(Complex.Zero, (sum, n) => sum + Complex.FromPolarCoordinates(1, Math.PI * n * turn / (2 * elements)));
            double sidelobe = Enumerable.Range(40, done < 4 ? (2 * elements) - 39 : 1).Max(turn => Factor(turn).Magnitude);
            Assert.InRange(sidelobe / taken.Length, 0, Math.Sqrt(Math.Log(100 * elements) / taken.Length));
        }
    }

    [Theory]
    [InlineData("{ elements: 50, spacing: 5 mm }")]
    [InlineData("{ shape: grid, rows: 5, columns: 10, spacing: 5 mm }")]
    [InlineData("{ shape: circle, elements: 50, spacing: 5 mm }")]
    public async Task Passes_measure_each_sweep_once_and_travel_as_far_as_the_forecast_says(string array)
    {
        string campaign = Lab.Small.Replace("{ elements: 12, spacing: 5 mm }", array).Replace("points: 101", "points: 3") + "order: passes";
        await lab.RunAsync(campaign.Replace("order: passes", ""), "plain");
        lab.Events.Clear();

        await lab.RunAsync(campaign);

        CampaignPlan plan = lab.Current!.Plan;
        Point3[] way = [.. lab.Events.OfType<SweepStored>().Select(sweep => plan.Bench.Array.Positions[sweep.Element])];
        Assert.Equal(100, way.Length);
        Assert.Equal(lab.Samples("plain/small.h5"), lab.Samples("out/small.h5"));
        Assert.Equal(way.Zip(way.Skip(1), (a, b) => a.DistanceTo(b)).Sum(), plan.Forecast.Travel!.Value, 1e-9);
        Assert.True(plan.Forecast.ExtraTravel > 0);
    }

    [Fact]
    public void Passes_go_to_and_fro_and_their_time_counts_each_settling_once()
    {
        CampaignPlan plan = lab.Load(Lab.Small.Replace("elements: 12", "elements: 48")
            .Replace("simulated-rail", "simulated-rail, speed: 10 mm/s, settle: 2 s") + "order: passes");

        int[] route = [.. new ScanPlan(plan, plan.Setup).Route()];

        Assert.All(route.Chunk(12).Index(), pass =>
            Assert.Equal(pass.Index % 2 == 0 ? pass.Item.Order() : pass.Item.OrderDescending(), pass.Item));
        Assert.Equal((48 * 2) + (plan.Forecast.Travel!.Value / 0.01), plan.Forecast.Duration!.Value.TotalSeconds, 0.01);
    }

    [Fact]
    public async Task A_loose_cable_is_announced_once_in_whichever_direction_the_pass_goes()
    {
        await lab.RunAsync(Lab.Small.Replace("elements: 12", "elements: 200").Replace("snapshots: 2", "")
            + "  faults: { kind: dead, after: 150 }\norder: passes");

        Assert.Single(lab.Warnings("no_signal"));
    }

    [Fact]
    public async Task A_row_of_weak_ports_is_found_although_no_pass_takes_two_of_them_in_turn()
    {
        await lab.RunAsync(Lab.Small.Replace("elements: 12", "elements: 96").Replace("snapshots: 2", "").Replace(", blocked: 4-6", "")
            + "  faults: { kind: drop, by: 21 dB, elements: 50-56 }\norder: passes");

        Assert.Equal([new(50, 56)], Assert.Single(lab.Header("out/small.h5").WarningDetails, w => w.Code == "level_drop").Elements);
        Assert.Single(lab.Warnings("level_drop"));
    }

    [Fact]
    public async Task A_run_is_not_resumed_in_another_order()
    {
        string single = Lab.Small.Replace("snapshots: 2", "");
        await lab.RunPartlyAsync(single + "order: passes", 3);

        Assert.Contains("'order'", (await Assert.ThrowsAsync<InputException>(() => lab.ResumeAsync(single))).Message);
    }
}
