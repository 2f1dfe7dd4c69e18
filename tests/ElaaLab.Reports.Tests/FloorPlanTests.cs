using System.Xml.Linq;
using CsCheck;
using ElaaLab.Estimation;
using ElaaLab.Plotting;
using ElaaLab.Reports.Figures;
using ElaaLab.Reports.Plans;
using ElaaLab.Simulation;
using SkiaSharp;
using static ElaaLab.Reports.Tests.StagedRoom;

namespace ElaaLab.Reports.Tests;

public sealed class FloorPlanTests
{
    private static readonly ArrayGeometry Line = ArrayGeometry.Line(32, 0.02);
    private static readonly double[] Tone = [28e9];

    [Fact]
    public void Each_ray_runs_from_the_array_to_the_user_and_is_as_long_as_its_path()
    {
        var plan = new FloorPlan(Section(Line, Tone, Box));

        Assert.Contains(plan.Rays, ray => ray.Points.Count == 4);
        Assert.All(plan.Rays, ray =>
        {
            Assert.Equal((Line.Centre, Box.User.Position), (ray.Points[0], ray.Points[^1]));
            Assert.Equal(ray.Path.Length!.Value, ray.Points.Zip(ray.Points.Skip(1), (a, b) => a.DistanceTo(b)).Sum(), 1e-9);
        });
    }

    [Fact]
    public void Walls_meet_in_the_room_s_corners_and_the_floor_shows_from_the_side()
    {
        var plan = new FloorPlan(Section(Line, Tone, Box));
        WallLine[] walls = plan.WallsIn(Plane.XY);

        // x + 0.2 y = 7 crosses y - 0.2 x = 3 and -3 here.
        Point3[] corners = [new(6.4 / 1.04, 4.4 / 1.04, 0), new(7.6 / 1.04, -1.6 / 1.04, 0)];
        Assert.Equal([2, 1, 1], walls.Select(wall => wall.Corners.Count()));
        Assert.All(walls.SelectMany(wall => wall.Corners), corner => Assert.Equal(0, corners.Min(corner.DistanceTo), 1e-9));
        Assert.Equal([3, 4], plan.WallsIn(Plane.XZ).Select(wall => wall.Index));
    }

    [Fact]
    public void A_wall_goes_on_past_another_where_rays_have_met_it_there()
    {
        ReportSection room = Section(Line, Tone, Office);
        WallEstimate partition = new() { Point = new(4, 2, 0), Normal = new(0, -1, 0), Sigma = 0, Paths = [] };

        WallLine far = new FloorPlan(With(room, e => e with { Walls = [.. e.Walls, partition] })).WallsIn(Plane.XY)[0];

        Assert.Equal(4.4 / 1.04, far.Corners.Max(corner => corner.Y), 1e-9);
    }

    [Fact]
    public void Two_people_who_pass_each_other_get_a_track_each_and_a_pillar_none()
    {
        ChannelEstimate estimate = Section(Line, Tone, Office).Estimate!;
        BlockerEstimate At(double x, double y) => estimate.Blockers[0] with { Position = new(x, y, 0) };
        BlockerEstimate[] InSnapshot(int t) => t switch
        {
            3 => [At(3, 1), At(2, 0.7)],
            _ when t % 2 == 0 => [At(1, 0.1 * t), At(2, 1 - (0.1 * t)), At(3, 1)],
            _ => [At(3, 1), At(2, 1 - (0.1 * t)), At(1, 0.1 * t)],
        };

        BlockerTrack[] tracks = BlockerTrack.Of(estimate with
        {
            Blockers = [At(3, 1)],
            Snapshots = [.. Enumerable.Range(0, 10).Select(t => new SnapshotEstimate([], InSnapshot(t)))],
        });

        Assert.Equal([9, 10], tracks.Select(track => track.Steps.Count));
        Assert.Equal([1, 2], tracks.Select(track => Assert.Single(track.Steps.Select(step => step.Blocker.Position.X).Distinct())));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_blocker_is_round_and_as_wide_against_the_array_as_it_is_in_metres(int rows)
    {
        ReportSection room = Section(ArrayGeometry.Grid(rows, 61, 0.02, 0.02), Tone, Office with { Walls = [], Scatterers = [] });
        using Figure figure = new FloorPlanFigure(room, new(room.Header.Geometry)).Draw();
        using var png = SKBitmap.Decode(figure.ToPng());
        SKColor[] pixels = png.Pixels;

        // The legend is below the upper half. The dots of the array are 5 pixels wide, and the PNG has twice the figure's pixels.
        (int X, int Y)[] Where(Func<SKColor, bool> holds) => [.. Enumerable.Range(64 * png.Width, 600 * png.Width)
            .Where(i => i % png.Width > 130 && holds(pixels[i])).Select(i => (i % png.Width, i / png.Width))];
        var (array, body) = (Where(c => c == FigurePalette.Ink.ToSKColor()), Where(c => c is { Red: 195 or 196, Green: 177 or 178 }));
        int left = array.Min(p => p.X);
        double perMetre = (array.Count(p => p.X == left + 4) - 10) / 1.2;

        Assert.Equal(0.3, (body.Max(p => p.X) - body.Min(p => p.X) + 3) / perMetre, 0.015);
        Assert.Equal(0.3, (body.Max(p => p.Y) - body.Min(p => p.Y) + 3) / perMetre, 0.015);
    }

    [Fact]
    public void The_legend_has_the_marks_that_are_drawn_and_the_figure_says_what_it_leaves_out()
    {
        ReportSection room = Section(Line, Tone, Office);
        string[] whole = Texts(room);
        string[] partial = Texts(With(room, e => e with
        {
            Walls = [e.Walls[0] with { Normal = null }, .. e.Walls.Skip(1)],
            Paths = [.. e.Paths.Select((path, index) => index switch
            {
                1 => path with { Bounces = [], Position = new(300, 0, 0), Range = 300, Angle = 0 },
                2 => path with { Bounces = [], Position = null, Range = null, Kind = PathKind.Unknown },
                _ => path,
            })],
        }));

        Assert.Empty(
            new[] { "array", "user", "scatterer", "wall", "blocker, to scale", "ray", "bounce", "95 % error ellipse" }.Except(whole));
        Assert.Empty(Enumerable.Range(1, 9).Select(number => $"{number}").Except(whole));
        Assert.All(
            [
                "direction of arrival", "source beyond the edge", "range unknown", "2 at 300 m",
                "1 source beyond the edge, 1 surface not drawn",
            ],
            text => Assert.True(partial.Contains(text) && !whole.Contains(text), text));
    }

    [Fact]
    public void Any_mix_of_known_and_unknown_parts_is_drawn()
    {
        Scene scene = Box with { Bounces = 3, Scatterers = [.. Enumerable.Range(0, 6).Select(i => Staged.At(2, 10 * i, 0.2))] };
        ReportSection room = Section(ArrayGeometry.Grid(2, 4, 0.02, 0.02), Tone, scene, snapshots: 3);
        Assert.True(room.Paths.Count >= 40);

        Gen.Int.Sample(
            seed =>
            {
                var random = new Random(seed);
                double share = random.NextDouble();
                bool Lost() => random.NextDouble() < share;
                string[] texts = Texts(With(room, e => e with
                {
                    Walls = [.. e.Walls.Select(wall => Lost() ? wall with { Normal = null } : wall)],
                    Snapshots = [.. e.Snapshots.Select(snapshot => Lost() ? snapshot with { Blockers = [] } : snapshot)],
                    Paths = [.. e.Paths.Select(path => path with
                    {
                        LineOfSight = path.LineOfSight && !Lost(),
                        Kind = Lost() ? PathKind.Unknown : path.Kind,
                        Bounces = Lost() ? [] : path.Bounces,
                        Position = Lost() ? null : path.Position,
                        PositionCovariance = Lost() ? null : path.PositionCovariance,
                    })],
                }));
                Assert.Contains("paths after the 12 strongest", texts);
            },
            seed: "0000000000000", iter: 12, threads: 1);
    }

    private static ReportSection With(ReportSection section, Func<ChannelEstimate, ChannelEstimate> change) =>
        section with { Estimate = change(section.Estimate!) };

    private static string[] Texts(ReportSection section)
    {
        using Figure figure = new FloorPlanFigure(section, new(section.Header.Geometry)).Draw();
        string svg = figure.ToSvg(withFont: false);
        Assert.DoesNotMatch("(?i)nan|infinity", svg);
        return [.. XDocument.Parse(svg).Descendants().Where(node => node.Name.LocalName == "text").Select(node => node.Value.Trim())];
    }
}
