namespace ElaaLab.Formats.Import.Arrays;

/// <content>Tells the axes that neither the user nor the file has named, by their lengths.</content>
internal sealed partial class AxisRoles
{
    /// <summary>Tells the axes of a grid by the lengths of the vectors of its coordinates.</summary>
    public void NameBy(long? frequencies, SourceArray[] vectors)
    {
        Assign(Frequency, Fitting(Frequency, frequencies ?? 0));
        int[] free = [.. LongerAxes.Where(axis => roles[axis] is null or Element)];
        var fits = (from vector in vectors
                    let letter = PositionArrays.CoordinateOf(vector)
                    from axis in free
                    where letter is not null && !letters.Contains(letter) && letters[axis] is null && array.Shape[axis] == vector.Count
                    select (Axis: axis, Letter: letter)).Distinct().ToArray();
        int axes = fits.DistinctBy(fit => fit.Axis).Count(), named = fits.DistinctBy(fit => fit.Letter).Count();
        if (Math.Min(axes, named) + free.Count(axis => letters[axis] is not null) < 2)
        {
            return;
        }

        if (fits.Length == axes && axes == named)
        {
            Array.ForEach(fits, fit => (roles[fit.Axis], letters[fit.Axis]) = (Element, fit.Letter));
        }
        else if (!spaced)
        {
            string[] pair = [.. fits.Select(fit => fit.Letter).Distinct().OrderDescending()];
            int[] unknown = [.. free.Where(axis => fits.Any(fit => fit.Axis == axis))];
            string guess = Reading(unknown, pair);
            throw new DoubtException(
                Misfit($"could have its axes along {Wording.List(pair)} in either order. "
                    + $"Add --axes {guess} or --axes {Reading(unknown, [.. pair.Reverse()])}").Message,
                "--axes", "AXES", assumed => assumed with { Axes = Lists.Split(guess) });
        }
    }

    /// <summary>Tells the axes that are still open by their lengths, where that leaves no doubt.</summary>
    /// <param name="frequencies">How many frequencies there are, if known.</param>
    /// <param name="elements">How many elements there may be; empty if unknown.</param>
    public void Infer(long? frequencies, long[] elements)
    {
        Assign(Element, Fitting(Element, elements).Intersect(Fitting(Frequency, frequencies ?? 0)).Any() ? [] : Fitting(Element, elements));
        if (Fitting(Element, elements) is [] && OpenPairs(Element).Where(pair => elements.Contains(Volume(pair))).ToArray() is [var grid]
            && (roles.Contains(Frequency) || frequencies == 1))
        {
            Array.ForEach(grid, axis => roles[axis] = Element);
        }

        Assign(Frequency, frequencies is null && !roles.Contains(Frequency) ? Open.Where(axis => !CountsCells(axis)).ToArray() : []);
        if (frequencies > 1 && !roles.Contains(Frequency) && Fitting(Frequency, frequencies.Value) is [])
        {
            throw Misfit($"has no axis for its {frequencies} frequencies");
        }

        // One axis left over counts elements if nothing else does, and otherwise snapshots, unless the file has its own name for it.
        bool frequencyKnown = roles.Contains(Frequency) || frequencies == 1;
        string rest = roles.Contains(Element) || elements.Contains(1) ? Snapshot : Element;
        if (frequencyKnown && !roles.Contains(rest) && Open is [var last] && (rest == Element || array.Labels[last] is null))
        {
            roles[last] = rest;
        }

        if (Open is [_, ..] open)
        {
            throw Doubt(open, frequencies, elements);
        }

        foreach (int axis in With(null))
        {
            roles[axis] = Only;
        }
    }

    /// <summary>A sweep lies within a cell, unless the cells hold single numbers.</summary>
    private bool CountsCells(int axis) => array.CellAxes < roles.Length && axis >= roles.Length - array.CellAxes;

    private int[] Fitting(string role, params long[] lengths) => roles.Contains(role)
        ? []
        : [.. Open.Where(axis => lengths.Contains(array.Shape[axis]) && !(role == Frequency && CountsCells(axis)))];

    /// <summary>Two open axes may be the rows and the columns of the elements.</summary>
    private IEnumerable<int[]> OpenPairs(string role) =>
        from a in Open from b in Open where a < b && role == Element && !roles.Contains(role) select new[] { a, b };

    private void Assign(string role, int[] axes)
    {
        if (axes is [var axis])
        {
            roles[axis] = role;
        }
    }

    /// <summary>Guesses by the usual order and sizes: frequency last and longest, then elements, then snapshots.</summary>
    private DoubtException Doubt(int[] open, long? frequencies, long[] elements)
    {
        int[] listed = [.. ListedAxes.Where(open.Contains)];
        List<int> rest = [.. (file.IsMatlab == IsColumnMajor ? listed.Reverse() : listed).OrderByDescending(axis => array.Shape[axis])];
        IEnumerable<string> lengths = listed.Select(axis => $"{array.Shape[axis]}{(array.Labels[axis] is { } label ? $" ({label})" : "")}");
        (string, long[])[] wanted = [(Frequency, frequencies is { } count ? [count] : []), (Element, elements), (Snapshot, [])];
        foreach (var (role, known) in wanted)
        {
            int found = rest.FindIndex(axis => known.Length == 0 || known.Contains(array.Shape[axis]));
            if (found >= 0 && !roles.Contains(role))
            {
                roles[rest[found]] = role;
                rest.RemoveAt(found);
            }
        }

        Array.ForEach(With(null), axis => roles[axis] = $"1of{array.Shape[axis]}");
        string guess = ToString();
        string planar = listed.Where(axis => roles[axis] != Frequency).ToArray() is [_, _] pair
            ? $". That is for repeats of a line. For a planar scan it is --axes {Reading(pair, ["z", "y"])} "
                + $"or --axes {Reading(pair, ["y", "z"])}, with z up and y across"
            : "";
        string problem = $"has {(open.Length == 1 ? "an axis" : "axes")} of length {string.Join(" and ", lengths)} that nothing explains. "
            + $"Name each axis, as in --axes {guess} (a slice such as 1of{array.Shape[open[0]]} keeps one index){planar}";
        return new(Misfit(problem).Message, "--axes", guess, assumed => assumed with { Axes = Lists.Split(guess) });
    }
}
