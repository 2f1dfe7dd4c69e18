using ElaaLab.Emulators.Stages;
using static System.FormattableString;

namespace ElaaLab.Emulators.Rehearsing;

/// <summary>
/// Stands in for a campaign's stage, with the antenna mounted as its lines say. The scene is measured where the carriage really is.
/// </summary>
internal sealed class StageStandIns(Lab lab, Rack rack, List<string> notes)
{
    private static readonly string[] Keys = ["x", "y", "z", "turntable"];
    private static readonly string[] Queries = ["position", "status", "referenced", "lower_limit", "upper_limit", "checks"];

    public YamlMap Grbl(YamlMap lines)
    {
        static char Letter(Axis axis) => char.ToUpperInvariant((axis.Lines.Text("axis") ?? "X").Trim()[0]);
        bool homes = Homes(lines);
        var carriages = Mount(lines, homes ? StockTravel : (min, max) => (min, max)).ToDictionary(Letter, axis => axis.Carriage);
        foreach (var (letter, carriage) in carriages.Where(axis => homes && axis.Value.Turn is null))
        {
            if (carriage.Max > 0 || carriage.Min < -GrblSetup.StockTravel)
            {
                notes.Add(Invariant($"The emulated GRBL's {letter} travels from {carriage.Min} to {carriage.Max}, to fit 'min' and 'max'. ")
                    + "A stock one travels from -200 to 0, so check the real one's $130 to $132 and its work offset.");
            }
        }

        var setup = new GrblSetup { Homes = homes, HomesSingleAxes = true, HomingCycle = "ZXYABC" };
        var (board, rewired) = rack.Mount(Paced(lines), "grbl", () => new GrblBoard(lab, carriages, setup));
        lab.Faults.ResetStage = HomesAgain(lines) ? board.BrownOut : null;
        rewired = homes ? rewired : rewired.Set("starts_at_zero", "true");
        return lab.Instant ? rewired.Set("boot_time", "200 ms") : rewired;
    }

    public YamlMap Zaber(YamlMap lines)
    {
        (int, int) Address(YamlMap axis) => (axis.Get<int>("device") ?? 1, axis.Get<int>("axis") ?? 1);
        var carriages = Mount(lines, (min, max) => (min, max)).ToDictionary(axis => Address(axis.Lines), axis => axis.Carriage);
        var (chain, rewired) = rack.Mount(Paced(lines), "zaber", () => new ZaberChain(lab, carriages));
        lab.Faults.ResetStage = HomesAgain(lines) ? chain.BrownOut : null;
        if (!Homes(lines))
        {
            chain.Reference();
        }

        return rewired;
    }

    public YamlMap Serial(YamlMap lines)
    {
        notes.Add("The emulated stage learns its commands from the templates, so it cannot tell whether they suit the real controller.");
        var (controller, rewired) = rack.Mount(Paced(WithDistinctQueries(lines)), "serial-stage", () => new HomeMadeStage(lines.LineEnd()));
        Axis[] mounted = Mount(lines, (min, max) => (min, max));
        TaughtAxis[] axes = [.. mounted.Select(axis => new TaughtAxis(
            lab, axis.Lines.Text("axis")?.Trim() ?? "1", axis.Carriage, () => mounted.Any(one => one.Carriage.IsMoving)))];
        Array.ForEach(axes, axis => axis.Teach(controller, rewired));
        lab.Faults.ResetStage = HomesAgain(lines) ? () => Array.ForEach(axes, axis => axis.BrownOut()) : null;
        rewired = Homes(lines) ? rewired : rewired.Set("starts_at_zero", "true");
        return lab.Instant ? rewired.Set("boot_time", "0 s") : rewired;
    }

    /// <summary>One real reply may serve several keys. An emulated one follows one template, so a repeated query is numbered.</summary>
    private static YamlMap WithDistinctQueries(YamlMap lines)
    {
        HashSet<string> seen = [];
        YamlValue Distinct(YamlValue value) => value switch
        {
            YamlList list => list with { Items = [.. list.Items.Select(Distinct)] },
            YamlMap map => map.Set("query", Distinct(map["query"]!)),
            YamlScalar { Text: { } query } scalar when !seen.Add(query) => Distinct(scalar with { Text = $"{seen.Count}#{query}" }),
            _ => value,
        };
        return Queries.Aggregate(lines, (all, key) => all[key] is { } value ? all.Set(key, Distinct(value)) : all);
    }

    private static bool Homes(YamlMap lines) => lines.Get<bool>("home") ?? true;

    private static bool HomesAgain(YamlMap lines) => lines.Get<bool>("home_after_restart") ?? false;

    /// <summary>A stock GRBL's travel, made longer and given a work offset only where the campaign's limits need that.</summary>
    private static (double, double) StockTravel(double min, double max)
    {
        double end = max > 0 ? max + 1 : 0;
        return (Math.Min(min, end - GrblSetup.StockTravel), end);
    }

    private YamlMap Paced(YamlMap lines) => lab.Instant ? lines.Set("settle_time", "0 s") : lines;

    private Axis[] Mount(YamlMap lines, Func<double, double, (double, double)> ends)
    {
        Axis[] axes =
            [.. Keys.Where(key => lines[key] is YamlMap).Select(key => new Axis(key, (YamlMap)lines[key]!, lab.Array.Aperture, ends))];
        lab.Antenna = () =>
        {
            Point3 position = axes.Aggregate(lab.Array.Positions[0], (point, axis) => axis.Carry(point));
            return new ArrayElement(lab.Array.Positions.Index().MinBy(element => element.Item.DistanceTo(position)).Index, position);
        };
        return axes;
    }

    private sealed class Axis
    {
        private readonly string key;
        private readonly double step, first, sign;

        public Axis(string key, YamlMap lines, double aperture, Func<double, double, (double, double)> ends)
        {
            bool turns = key == "turntable";
            double? Read(string name) => lines.Get<double>(name, turns ? "rad" : "m");
            (this.key, Lines, step, first) = (key, lines, Read("step") ?? (turns ? Math.PI / 180 : 1e-3), Read("first") ?? 0);
            sign = lines.Get<bool>("reversed") == true ? -1 : 1;
            double min = Read("min") ?? 0, max = Read("max") ?? Math.Abs(first) + (turns ? Math.Tau : 1.1 * aperture);
            (min, max) = ends(Math.Floor(min / step), Math.Ceiling(max / step));
            Carriage = new(min, max) { Turn = turns ? Math.Tau / step : null };
        }

        public YamlMap Lines { get; }

        public Carriage Carriage { get; }

        public Point3 Carry(Point3 point)
        {
            double moved = sign * ((Carriage.Position * step) - first);
            var (sin, cos) = Math.SinCos(moved);
            return key switch
            {
                "x" => point with { X = point.X + moved },
                "y" => point with { Y = point.Y + moved },
                "z" => point with { Z = point.Z + moved },
                _ => point with { X = (cos * point.X) - (sin * point.Y), Y = (sin * point.X) + (cos * point.Y) },
            };
        }
    }
}
