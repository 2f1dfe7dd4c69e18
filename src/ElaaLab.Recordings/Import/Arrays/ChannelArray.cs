using System.Buffers;
using System.Numerics;
using ElaaLab.Recordings.Hdf5;

namespace ElaaLab.Recordings.Import;

/// <summary>Finds the complex array that holds the channel: one array, two that hold its parts, or one with an axis for its parts.</summary>
internal static class ChannelArray
{
    /// <summary>The channel as one complex array, or as one real array that has an axis for the parts.</summary>
    public static SourceArray Choose(ArrayFile file, ImportOptions options, ImportLog log)
    {
        string dataset = options.Dataset ?? (file.Header is not null ? "/channel" : Infer(file, options.Parameter));
        log.Flags.TryAdd("--dataset", dataset);
        SourceArray[] named = file.Find(dataset) is { Read: not null } one ? [one]
            : PairsIn(file, $"/{dataset.Trim('/')}/").ToArray() is [var pair] ? pair
            : [.. ImportOptions.Items(dataset).Select(name => file.Require(name, "--dataset"))];
        if (named is [{ IsReal: true } part] && PairsIn(file, part.Parent).FirstOrDefault(both => both.Any(array => array.Path == part.Path)) is { } whole)
        {
            named = whole;
        }

        if (named is [{ IsComplex: true }] && PartName.Parse(options.Parts) is not (null or ({ First: Part.Real }, false)))
        {
            throw new InputException($"{file.Path}: {dataset} names its real and imaginary parts itself, which contradicts --parts {options.Parts}. Leave the flag out.");
        }

        return named switch
        {
            [{ Read: not null } array] when !array.Shape.Contains(0) => array,
            [{ IsReal: true } a, { IsReal: true } b] when a.Shape.SequenceEqual(b.Shape) => FromPair(file, a, b, options, log),
            _ => throw new InputException($"{file.Path}: --dataset must name one complex array, or two real ones of one shape, but "
                + $"{string.Join(" and ", named.Select(array => $"{array.Path} is {file.ShapeText(array.Shape)} of {array.Type}"))}."),
        };
    }

    /// <summary>Reads the two parts from one axis of a real array. That axis then has a length of one.</summary>
    public static SourceArray AlongAxis(ArrayFile file, SourceArray array, int axis, ImportOptions options, ImportLog log)
    {
        long[] shape = [.. array.Shape.Select((length, other) => other == axis ? 1 : length)];
        SourceArray Half(int index) => array with
        {
            Shape = shape,
            Read = (start, count, values) => array.Read!([.. start.Select((at, other) => other == axis ? index : at)], count, values),
        };

        var (form, swapped) = PartName.Parse(options.Parts) ?? (LooksPolar(Half(0), Half(1))
            ? throw new DoubtException(
                $"{file.Path}: the two parts of {array.Path} look like a magnitude and a phase. Say what they are, as in --parts real,imag, --parts linear,rad or --parts db,deg.",
                "--parts", "PARTS", assumed => assumed with { Parts = "real,imag" })
            : (ComplexForm.Cartesian, false));
        log.Note("Values", $"{form}{(swapped ? ", in the opposite order," : "")} along an axis of {array.Path}{(options.Parts is null ? " (--parts says otherwise)" : "")}");
        return Join(file, Half(swapped ? 1 : 0), Half(swapped ? 0 : 1), form);
    }

    /// <summary>Every way to make a complex array from the file, as a value of --dataset, with its size.</summary>
    private static (string Dataset, double Size)[] Candidates(ArrayFile file)
    {
        static double Size(SourceArray array) => array.Shape.Aggregate(1.0, (size, length) => size * length);
        (string, double)[] certain =
        [
            .. file.Arrays.Where(array => array.IsComplex && Size(array) > 0).Select(array => (array.Path, Size(array))),
            .. file.RealsByParent.SelectMany(parent => PairsIn(file, parent.Key)).Select(pair => ($"{pair[0].Path},{pair[1].Path}", Size(pair[0]))),
        ];
        return certain.Length > 0 ? certain
            : [.. file.Arrays.Where(array => array is { IsReal: true, Squeezed: [2, _, ..] or [_, .., 2] } && !PositionArrays.IsNamedSo(array)).Select(array => (array.Path, Size(array)))];
    }

    private static string Infer(ArrayFile file, string? parameter)
    {
        var candidates = Candidates(file);
        if (parameter is not null)
        {
            candidates = candidates.Where(candidate => candidate.Dataset.Contains(parameter, StringComparison.OrdinalIgnoreCase)).ToArray() is [_, ..] matching
                ? matching
                : throw new InputException($"{file.Path} has no complex array with {parameter} in its name. Name the array with --dataset instead of --parameter.");
        }

        if (candidates.Length < 2)
        {
            return candidates is [var only] ? only.Dataset : throw new InputException(
                $"{file.Path} holds no array that is clearly complex. If two real arrays hold the parts, name them, as in --dataset /a,/b --parts real,imag.");
        }

        string largest = candidates.MaxBy(candidate => candidate.Size).Dataset;
        string guess = NumberedNames.Of([.. candidates.Select(candidate => candidate.Dataset)]) is { Varying: [var field] } series && series.WordBefore(field) != "s" && !largest.Contains(',')
            ? "/" + series.Pattern(_ => "{element}")
            : largest;
        throw new DoubtException(
            $"{file.Path} holds several complex arrays: {ImportLog.List(candidates.Select(candidate => candidate.Dataset))}. Choose, as in --dataset \"{guess}\".",
            "--dataset", guess, assumed => assumed with { Dataset = guess });
    }

    /// <summary>The real arrays of one shape in a group whose names make them the parts of one quantity.</summary>
    private static IEnumerable<SourceArray[]> PairsIn(ArrayFile file, string parent) =>
        from array in file.RealsByParent[parent]
        let name = PartName.Of(array.Name, array.Units)
        where name is not null && !parent.EndsWith('@')
        group (array, name.Part) by (name.Stem, string.Join(',', array.Shape)) into alike
        from first in alike.Take(8)
        from second in alike.Take(8)
        where PartName.Pair(first.Part, second.Part) is (_, false)
        select new[] { first.array, second.array };

    private static SourceArray FromPair(ArrayFile file, SourceArray a, SourceArray b, ImportOptions options, ImportLog log)
    {
        string origin = $"{file.Path}: {a.Path} and {b.Path}";
        var (form, swapped) = (PartName.Of(a.Name, a.Units), PartName.Of(b.Name, b.Units)) is ({ } x, { } y) && PartName.Pair(x.Part, y.Part) is { } named
            ? (PartName.Settle(named.Form, options, origin), named.Swapped)
            : PartName.Parse(options.Parts) ?? throw new InputException($"{origin} do not say which parts they are. Add --parts real,imag, or for example --parts db,deg.");
        (a, b) = swapped ? (b, a) : (a, b);
        log.Note("Values", $"{form}, from {a.Path} and {b.Path}");
        return Join(file, a, b, form);
    }

    private static SourceArray Join(ArrayFile file, SourceArray first, SourceArray second, ComplexForm form) => first with
    {
        IsComplex = true,
        Grain = () => [.. first.Grain().Zip(second.Grain(), Math.Max)],
        Read = (start, count, values) =>
        {
            Complex[] seconds = ArrayPool<Complex>.Shared.Rent(values.Length);
            first.Read!(start, count, values);
            second.Read!(start, count, seconds.AsSpan(0, values.Length));
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = values[i].Real < 0 && form.First is Part.Linear or Part.Magnitude
                    ? throw new InputException($"{file.Path}: {first.Path} has negative values, so it is no linear magnitude. If it is in dB, say so with --parts, as in --parts db,deg.")
                    : form.Combine(values[i].Real, seconds[i].Real);
            }

            ArrayPool<Complex>.Shared.Return(seconds);
        },
    };

    /// <summary>Real and imaginary parts are alike in sign and size. A phase fills a circle, or changes sign or is large where a magnitude does not.</summary>
    private static bool LooksPolar(SourceArray first, SourceArray second)
    {
        long[] count = Box.Slabs(first.Shape, 1 << 14, wholeRows: false).First().Count;
        double[] Sample(SourceArray part)
        {
            var values = new Complex[Box.Volume(count)];
            part.Grain();
            part.Read!(new long[count.Length], count, values);
            return [.. values.Select(value => value.Real).Where(double.IsFinite).DefaultIfEmpty()];
        }

        static bool FillsCircle(double[] phase) => (phase.Min(), phase.Max())
            is ( >= -180 and < -170, > 170 and <= 180) or ( > -3.1416 and < -3, > 3 and < 3.1416) or ( >= 0, (> 6 and < 6.2832) or (> 350 and <= 360));
        static bool Polar(double[] magnitude, double[] phase) => (FillsCircle(phase) && !FillsCircle(magnitude))
            || (magnitude.Min() * magnitude.Max() >= 0 && phase.Min() * phase.Max() < 0)
            || (magnitude.Min() >= 0 && phase.Max(Math.Abs) > 20 * magnitude.Max());
        var (a, b) = (Sample(first), Sample(second));
        return Polar(a, b) || Polar(b, a);
    }
}
