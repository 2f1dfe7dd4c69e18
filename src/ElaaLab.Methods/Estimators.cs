using ElaaLab.Methods.LeastSquares;
using ElaaLab.Methods.Paper;
using ElaaLab.Methods.PolarOmp;
using ElaaLab.Simulation;

namespace ElaaLab.Methods;

/// <summary>The methods, by the names that <c>--method</c> and a study's <c>methods</c> take.</summary>
public static class Estimators
{
    private static readonly IEstimator[] Blind =
        [new JointEstimator(), new PaperEstimator(), new NoSnsEstimator(), new RandomSnsEstimator(), new PolarOmpEstimator()];

    /// <summary>Every name, the default first.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. Blind.Select(method => method.Name), KnownSnsEstimator.MethodName];

    /// <summary>A name as <see cref="Names"/> spells it, whatever its case, hyphens and underscores.</summary>
    /// <exception cref="InputException">There is no such method.</exception>
    public static string CanonicalName(string name) => Names.FirstOrDefault(known => Files.Names.Same(known, name))
        ?? throw new InputException($"There is no method '{name}'. {Files.Names.Suggest(name, Names)}");

    /// <summary>A method that works from the channel alone.</summary>
    /// <exception cref="InputException">There is no such method, or it needs more than a channel.</exception>
    public static IEstimator Create(string name) =>
        Blind.FirstOrDefault(method => method.Name == CanonicalName(name)) ?? throw new InputException(
            $"The {KnownSnsEstimator.MethodName} method needs every true amplitude, leakage included, "
            + "and no recording holds them. List it under 'methods' in a study, and run elaalab study.");

    /// <summary>Any method, for a simulated channel. Only <c>known-sns</c> looks at the simulation, and only at its amplitudes.</summary>
    /// <exception cref="InputException">There is no such method.</exception>
    public static IEstimator Create(string name, SimulatedChannel simulated) =>
        CanonicalName(name) == KnownSnsEstimator.MethodName ? new KnownSnsEstimator(simulated) : Create(name);
}
