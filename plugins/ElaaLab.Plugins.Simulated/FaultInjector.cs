using System.Numerics;

namespace ElaaLab.Plugins.Simulated;

/// <summary>
/// Spoils sweeps. Faults end with the scan's last step, so measuring an element again mends it, as tightening a cable would.
/// </summary>
internal sealed class FaultInjector(IReadOnlyList<Fault> faults, long seed, DeviceContext context)
{
    private readonly Dictionary<int, Sweep> last = [];
    private int sweeps;

    public Sweep Strike(SweepRequest request, Func<SweepRequest, Sweep> measure)
    {
        Fault? fault = faults.Where((candidate, number) => Strikes(candidate, number, request)).FirstOrDefault();
        sweeps++;
        return last[request.Channel] = fault?.Kind switch
        {
            null => measure(request),
            FaultKind.Dead => Change(measure(request), (_, _) => 0),
            FaultKind.Stuck => last.GetValueOrDefault(request.Channel) ?? measure(request),
            FaultKind.Drop => Change(measure(request), (sample, _) => sample * Math.Pow(10, -fault.By / 20)),
            FaultKind.Noise => AddNoise(measure(request), fault, request),
            FaultKind.Overload =>
                Change(measure(request), (sample, power) => Clip(sample, Math.Sqrt(power) / 2)) with { Overloaded = true },
            FaultKind.Timeout => throw new DeviceException("The simulated receiver timed out.") { IsTransient = true },
            _ => throw new DeviceException("The simulated receiver has failed."),
        };
    }

    private static bool Covers(Fault fault, int element) =>
        fault.Elements.Count == 0 || fault.Elements.Any(range => range.First <= element + 1 && element < range.Last);

    private static Complex Clip(Complex sample, double limit) =>
        new(Math.Clamp(sample.Real, -limit, limit), Math.Clamp(sample.Imaginary, -limit, limit));

    private static Sweep Change(Sweep sweep, Func<Complex, double, Complex> change) => new([.. sweep.Traces.Select(trace =>
    {
        double power = trace.Average(sample => sample.Magnitude * sample.Magnitude);
        return Array.ConvertAll(trace, sample => change(sample, power));
    })]);

    private bool Strikes(Fault fault, int number, SweepRequest request)
    {
        // Only a fault that loses the sweep may go another way on a second try, or a resumed run would differ from an unbroken one.
        int attempt = fault.Kind == FaultKind.Timeout ? context.Reconnections : 0;
        return request is { Connection: null, IsReference: false } && request.Step < context.Bench.Array.Count * context.Bench.Snapshots
            && sweeps >= fault.After && Covers(fault, request.Element.Index)
            && new KeyedRandom("fault", seed, number, request.Point, request.Step, attempt).Uniform() < fault.Rate;
    }

    private Sweep AddNoise(Sweep sweep, Fault fault, SweepRequest request)
    {
        var random = new KeyedRandom("interference", seed, request.Point, request.Step);
        return Change(sweep, (sample, power) => sample + random.Gaussian(power * Math.Pow(10, fault.By / 10)));
    }
}
