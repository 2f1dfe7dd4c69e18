using ElaaLab.Emulators.Stages;
using ElaaLab.Files;

namespace ElaaLab.Emulators.Rehearsing;

/// <summary>
/// Stands in for a campaign's stage, with the antenna mounted as its lines say. The scene is measured where the carriage really is.
/// </summary>
internal sealed class StageStandIns(Lab lab, Rack rack)
{
    private static readonly string[] Keys = ["x", "y", "z", "turntable"];

    public YamlMap Grbl(YamlMap lines)
    {
        bool homes = lines.Get<bool>("home") ?? true;
        var carriages = Mount(lines)
            .ToDictionary(axis => char.ToUpperInvariant((axis.Lines.Text("axis") ?? "X").Trim()[0]), axis => axis.Carriage);
        var (board, rewired) = rack.Mount(Paced(lines), "grbl", () => new GrblBoard(lab, carriages) { HomingEnabled = homes });
        lab.Faults.ResetStage = homes ? board.BrownOut : null;
        rewired = homes ? rewired : rewired.Set("starts_at_zero", "true");
        return lab.Instant ? rewired.Set("boot_time", "200 ms") : rewired;
    }

    public YamlMap Zaber(YamlMap lines)
    {
        (int, int) Address(YamlMap axis) => (axis.Get<int>("device") ?? 1, axis.Get<int>("axis") ?? 1);
        var carriages = Mount(lines).ToDictionary(axis => Address(axis.Lines), axis => axis.Carriage);
        var (chain, rewired) = rack.Mount(Paced(lines), "zaber", () => new ZaberChain(lab, carriages));
        if (lines.Get<bool>("home") ?? true)
        {
            lab.Faults.ResetStage = chain.BrownOut;
        }
        else
        {
            chain.Reference();
        }

        return rewired;
    }

    private YamlMap Paced(YamlMap lines) => lab.Instant ? lines.Set("settle_time", "0 s") : lines;

    private Axis[] Mount(YamlMap lines)
    {
        Axis[] axes = [.. Keys.Where(key => lines[key] is YamlMap).Select(key => new Axis(key, (YamlMap)lines[key]!, lab.Array.Aperture))];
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

        public Axis(string key, YamlMap lines, double aperture)
        {
            bool turns = key == "turntable";
            double? Read(string name) => lines.Get<double>(name, turns ? "rad" : "m");
            (this.key, Lines, step, first) = (key, lines, Read("step") ?? (turns ? Math.PI / 180 : 1e-3), Read("first") ?? 0);
            sign = lines.Get<bool>("reversed") == true ? -1 : 1;
            double min = Read("min") ?? 0, max = Read("max") ?? Math.Abs(first) + (turns ? Math.Tau : 1.1 * aperture);
            Carriage = new(Math.Floor(min / step), Math.Ceiling(max / step));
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
