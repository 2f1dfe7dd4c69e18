namespace ElaaLab.Calibration;

/// <summary>Finds a network analyser's errors from the standards of a kit.</summary>
public abstract record KitMethod : CalibrationMethod
{
    /// <summary>What the VNA plugin calls the forward and the reverse switch term.</summary>
    private static readonly string[] SwitchTermNames = ["GAMMAF", "GAMMAR"];

    /// <summary>The standards as defined. One that is left out is ideal, and a thru then has no length.</summary>
    public StandardSet Kit { get; init; } = new();

    /// <summary>Whether the standards were where the antennas connect, so that delays become absolute.</summary>
    public bool AbsoluteDelays { get; init; }

    /// <summary>Whether a guided calibration is repeated at the end of every element's cable. This makes delays absolute.</summary>
    public bool PerPort { get; init; }

    /// <summary>Whether a standard that the method must know has no definition in the kit, and is taken as ideal.</summary>
    public bool AssumesIdealStandards => Defined.Any(standard => standard.In(Kit).Count == 0);

    private protected override IEnumerable<string> KitFiles => Kit.All.Select(standard => standard.Name).Distinct();

    private protected abstract ErrorModel Model { get; }

    /// <summary>The standards that are measured, in order.</summary>
    private protected virtual Standard[] Standards => [Standard.Short, Standard.Open, Standard.Load, Standard.Thru];

    /// <summary>Those of them that must be known.</summary>
    private protected virtual IEnumerable<Standard> Defined => Standards;

    /// <summary>The parameters to take from standards that were measured elsewhere.</summary>
    private protected virtual string[] Parameters => TwoPort.Names;

    /// <summary>Solves from the raw standards. The frequencies of the short, or of the reflect, become the calibration's.</summary>
    /// <exception cref="InputException">A standard is missing, or the standards do not determine the errors.</exception>
    public RfCalibration Solve(StandardSet measured)
    {
        string[] flags = [.. Standards.Select(standard => $"--{standard.Name}")];
        return Standards.All(standard => standard.In(measured).Count > 0) && !PerPort
            ? Result([measured], Parameters).MadeFrom([.. measured.All.Concat(measured.SwitchTerms).Select(raw => raw.Name), .. KitFiles])
            : throw new InputException(
                "Give either a campaign for a guided calibration, or the raw standards with "
                + $"{string.Join(", ", flags[..^1])} and {flags[^1]}. --per-port needs a campaign.");
    }

    private protected abstract Solution Solve(StandardSet measured, string[] parameters);

    /// <summary>Solves for each element's standards in turn.</summary>
    private protected virtual IEnumerable<Solution> SolveEach(StandardSet[] elements, string[] parameters) =>
        elements.Select(measured => Solve(measured, parameters));

    /// <summary>The parameters that the method needs of those that a receiver measures.</summary>
    /// <exception cref="InputException">It does not deliver them.</exception>
    private protected virtual string[] ParametersAmong(IReadOnlyList<string> recorded) => TwoPortSweeps.ParametersAmong(recorded);

    private protected override async Task<RfCalibration> MeasureAsync(GuidedProcedure guide)
    {
        // A kit that does not cover the sweep is refused before the operator connects anything.
        string[] parameters = ParametersAmong(guide.Header.Parameters);
        _ = Waveguide.Equivalent(guide.Header.Frequencies[0], Kit.Cutoff);
        foreach (StandardData definition in Kit.All)
        {
            _ = new Regridding(definition.Frequencies, guide.Header.Frequencies, definition.Name);
        }

        StandardSet[] measured = await guide.ForPortsAsync(shared: !PerPort, element => MeasureAsync(
            guide, element, parameters, PerPort ? $", with element {element.Number} of {guide.Header.Geometry.Count} selected" : ""));
        return Result(measured, parameters);
    }

    /// <summary>The reflection standards on each driven port in turn, so that a kit needs one of each, and then the others.</summary>
    private async Task<StandardSet> MeasureAsync(GuidedProcedure guide, ArrayElement element, string[] parameters, string where)
    {
        var set = new StandardSet();
        async Task TakeAsync(Standard standard, string name, string instruction) => set = standard.Into(
            set, [.. standard.In(set), await guide.MeasureAsync(name + where, instruction + where, element, new(standard.Connection))]);

        foreach (char port in parameters.Select(name => name[^1]).Distinct())
        {
            foreach (Standard standard in Standards.Where(standard => !standard.JoinsPorts))
            {
                string name = $"the {standard.Name}";
                await TakeAsync(standard, $"{name} on port {port}", $"Connect {name} to the cable of analyser port {port}");
            }
        }

        foreach (Standard standard in Standards.Where(standard => standard.JoinsPorts))
        {
            await TakeAsync(standard, $"the {standard.Name}", $"Join the two cables with the {standard.Name}");
        }

        return set.Thru is { } thru && SwitchTermNames.All(thru.Traces.ContainsKey)
            ? set with { SwitchTerms = [.. SwitchTermNames.Select(thru.Only)] }
            : set;
    }

    private RfCalibration Result(StandardSet[] elements, string[] parameters)
    {
        StandardData[] defined = [.. Kit.All.DefaultIfEmpty(elements[0].All.First())];
        if (defined.FirstOrDefault(standard => standard.ReferenceImpedance != defined[0].ReferenceImpedance) is { } other)
        {
            throw new InputException(
                $"{other.Name} and {defined[0].Name} refer to different impedances. Export the kit's definitions with one.");
        }

        Solution[] solutions = [.. SolveEach(elements, parameters)];
        Complex[][] Terms(Solution solution) => [.. Model.TermNames.Select((_, i) => solution.Points.Select(point => point[i]).ToArray())];
        IEnumerable<string> Doubts(Solution solution, int n) =>
            from doubt in elements[n].All.Any(standard => standard.Overloaded)
                ? solution.Doubts.Append("the receiver was overloaded on a standard. Lower the power.")
                : solution.Doubts
            select PerPort ? $"at element {n + 1}, {doubt}" : doubt;
        return new(Model, elements[0].Frequencies, [.. solutions.Select(Terms)])
        {
            IsShared = !PerPort,
            AbsoluteDelays = AbsoluteDelays || PerPort,
            Parameters = parameters,
            ReferenceImpedance = defined[0].ReferenceImpedance,
            Provenance = solutions[0].Findings,
            Warnings = [.. solutions.SelectMany(Doubts)],
        };
    }
}
