namespace ElaaLab.Calibration.Guided;

/// <summary>Asks the operator for each connection, and measures it.</summary>
internal sealed class GuidedProcedure(IStandardsBench bench, GuideOptions options, CancellationToken cancellation)
{
    private string? lastInstruction;

    public RecordingHeader Header => bench.Header;

    public async Task<T[]> ForPortsAsync<T>(bool shared, Func<ArrayElement, Task<T>> measure)
    {
        var results = new T[shared ? 1 : Header.Geometry.Count];
        for (int port = 0; port < results.Length; port++)
        {
            results[port] = await measure(Header.Geometry[port]);
        }

        return results;
    }

    public async Task<StandardData> MeasureAsync(string name, string instruction, ArrayElement element, Connection connection)
    {
        if (options.Steps?.Find(bench, name, instruction) is { } kept)
        {
            return kept;
        }

        if (instruction != lastInstruction)
        {
            await bench.Person.PromptAsync(lastInstruction = instruction, cancellation);
        }

        List<Sweep> taken = [];
        while (taken.Count < options.Sweeps)
        {
            taken.Add(await bench.MeasureAsync(new(0, taken.Count, element) { Connection = connection }, cancellation));
        }

        var mean = StandardData.Mean(name, Header.Frequencies, Header.Parameters, [.. taken.Select(sweep => sweep.Traces)]);
        StandardData step = mean with { Overloaded = taken.Any(sweep => sweep.Overloaded) };
        options.Steps?.Keep(bench, step, instruction);
        return step;
    }
}
