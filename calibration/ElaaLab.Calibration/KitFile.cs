using ElaaLab.Calibration.Kits;
using ElaaLab.Files.Yaml;

namespace ElaaLab.Calibration;

/// <summary>A YAML file that gives a kit's standards by the coefficients of its data sheet. docs/calibration.md describes it.</summary>
public static class KitFile
{
    /// <summary>Reads the definitions for <see cref="KitMethod.Kit"/>. They are computed at each frequency, and not interpolated.</summary>
    /// <exception cref="InputException">The file is missing or has a mistake, which is named with its line.</exception>
    public static StandardSet Load(string path)
    {
        YamlMap lines = YamlFile.Load(path);
        KitKeys kit = lines.Bind<KitKeys>("a kit");
        StandardData[] Defined(Standard standard) => lines[standard.Name] switch
        {
            null or YamlScalar { Text: null } => [],
            YamlList { Items.Count: 1 or 2 } list when !standard.JoinsPorts => [.. list.Items.Select(item => Model(standard, item))],
            YamlList list => throw list.Error($"Give one {standard.Name}{(standard.JoinsPorts ? "" : ", or one for each of two ports")}."),
            var value => [Model(standard, value)],
        };
        StandardData Model(Standard standard, YamlValue value) =>
            new(path, kit.MaxFrequency, new CircuitModel(kit, standard, value).At) { ReferenceImpedance = kit.Ohms };

        StandardSet set = Standard.All.Aggregate(
            new StandardSet { Cutoff = kit.Cutoff },
            (before, standard) => Defined(standard) is [_, ..] found ? standard.Into(before, found) : before);
        return set.All.Any() ? set : throw lines.Error("The kit has no short, open, load, thru or line.");
    }
}
