using System.Buffers;

namespace ElaaLab.Formats.Import.Arrays;

/// <summary>Makes a complex array from real ones.</summary>
internal static class ComplexParts
{
    private const int SampleSize = 1 << 14;

    /// <summary>Joins two arrays of one shape, as their names or --parts say.</summary>
    public static SourceArray FromPair(ArrayFile file, SourceArray a, SourceArray b, ImportOptions options, ImportLog log)
    {
        string origin = $"{file.Path}: {a.Path} and {b.Path}";
        var named = (PartName.Of(a.Name, a.Units), PartName.Of(b.Name, b.Units)) is ({ } x, { } y) ? PartName.Pair(x.Part, y.Part) : null;
        var (form, swapped) = named ?? PartName.Parse(options.Parts) ?? throw new InputException(
            $"{origin} do not say which parts they are. Add --parts real,imag, or for example --parts db,deg.");
        form = PartName.Settle(form, options, origin);
        (a, b) = swapped ? (b, a) : (a, b);
        log.Note("Values", $"{form}, from {a.Path} and {b.Path}");
        return Join(file, a, b, form);
    }

    /// <summary>Reads the two parts from one axis of a real array. That axis then has a length of one.</summary>
    public static SourceArray AlongAxis(ArrayFile file, SourceArray array, int axis, ImportOptions options, ImportLog log)
    {
        SourceArray Half(int index) => array with
        {
            Shape = [.. array.Shape.Select((length, other) => other == axis ? 1 : length)],
            Read = (start, count, values) => array.Read!([.. start.Select((at, other) => other == axis ? index : at)], count, values),
        };

        string origin = $"{file.Path}: the two parts of {array.Path}";
        var named = PartName.Parse(options.Parts) ?? PartName.Listed(array.Labels[axis]);
        if (named is null)
        {
            RequireCartesian(Sample(Half(0)), Sample(Half(1)), origin, log);
        }

        var (form, swapped) = named ?? (ComplexForm.Cartesian, false);
        form = PartName.Settle(form, options, origin);
        string order = swapped ? ", in the opposite order," : "", remedy = options.Parts is null ? " (--parts says otherwise)" : "";
        log.Note("Values", $"{form}{order} along an axis of {array.Path}{remedy}");
        return Join(file, Half(swapped ? 1 : 0), Half(swapped ? 0 : 1), form);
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
                values[i] = form.Allows(values[i].Real)
                    ? form.Combine(values[i].Real, seconds[i].Real)
                    : throw new InputException($"{file.Path}, {first.Path}: {PartName.NegativeMagnitude}");
            }

            ArrayPool<Complex>.Shared.Return(seconds);
        },
    };

    /// <summary>The least and the greatest of an array's first values.</summary>
    private static (double Least, double Most) Sample(SourceArray part)
    {
        long[] count = Boxes.Slabs(part.Shape, SampleSize, wholeRows: false).First().Count;
        var values = new Complex[Boxes.Volume(count)];
        part.Read!(new long[count.Length], count, values);
        double[] numbers = [.. values.Select(value => value.Real).Where(double.IsFinite).DefaultIfEmpty()];
        return (numbers.Min(), numbers.Max());
    }

    private static void RequireCartesian((double Least, double Most) a, (double Least, double Most) b, string origin, ImportLog log)
    {
        if (LooksPolar(a, b) || LooksPolar(b, a))
        {
            throw new DoubtException(
                $"{origin} look like a magnitude and a phase. "
                + "Say what they are, as in --parts real,imag, --parts linear,rad or --parts db,deg.",
                "--parts", "PARTS", assumed => assumed with { Parts = ["real", "imag"] });
        }

        if (a.Least * a.Most >= 0 && b.Least * b.Most >= 0)
        {
            log.Warn($"{origin} do not change sign, as real and imaginary parts do. Check what they are, and state it with --parts.");
        }
    }

    /// <summary>
    /// Real and imaginary parts are alike. A phase fills a circle, or changes sign or is large where a magnitude does not.
    /// </summary>
    private static bool LooksPolar((double Least, double Most) magnitude, (double Least, double Most) phase) =>
        (FillsCircle(phase) && !FillsCircle(magnitude))
        || (magnitude.Least * magnitude.Most >= 0 && phase.Least * phase.Most < 0)
        || (magnitude.Least >= 0 && Math.Max(-phase.Least, phase.Most) > 20 * magnitude.Most);

    /// <summary>Whether a range is nearly one turn, in degrees or radians, around zero or from it.</summary>
    private static bool FillsCircle((double Least, double Most) range) =>
        new[] { 360, Math.Tau }.Any(turn => (range.Most - range.Least) / turn is > 0.95 and < 1.0001
            && (range.Least >= 0 || Math.Max(-range.Least, range.Most) < 0.5001 * turn));
}
