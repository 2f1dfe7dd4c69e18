namespace ElaaLab.Reports.Figures;

/// <summary>A figure that has yet to be drawn.</summary>
/// <param name="Name">Its file name without the extension.</param>
/// <param name="Title">Its heading in a report.</param>
/// <param name="Caption">What it shows, and how that was worked out.</param>
/// <param name="Draw">Draws it.</param>
internal sealed record FigurePlan(string Name, string Title, string Caption, Func<Figure> Draw)
{
    /// <summary>What a report puts between the heading and the figure.</summary>
    public Markup Table { get; init; } = Markup.Empty;

    /// <summary>Uses each plan, and gives a sentence for each that failed. Planning reads sweeps, so it may fail too.</summary>
    public static List<string> TryEach(IEnumerable<FigurePlan> plans, string owner, Action<FigurePlan> use, CancellationToken cancellation)
    {
        List<string> problems = [];
        void Try(string what, Action action)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                action();
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                problems.Add(Figure.DescribeFailure($"{owner}: {what}", error));
            }
        }

        List<FigurePlan> planned = [];
        Try("some figures", () => planned.AddRange(plans));
        planned.ForEach(plan => Try($"the {plan.Name} figure", () => use(plan)));
        return problems;
    }
}
