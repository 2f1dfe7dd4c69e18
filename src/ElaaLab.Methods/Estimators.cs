using ElaaLab.Estimation;

namespace ElaaLab.Methods;

/// <summary>The methods that <c>--method</c> can name.</summary>
internal static class Estimators
{
    private static readonly IEstimator[] All = [new JointEstimator()];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(method => method.Name)];

    public static IEstimator Create(string name) => All.FirstOrDefault(method => method.Name == name)
        ?? throw new InputException($"There is no method '{name}'.");
}
