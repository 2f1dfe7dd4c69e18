using ElaaLab.Studies;

namespace ElaaLab.Cli.Terminal;

/// <summary>A study's position errors as a table, with a row for each value and a column for each method.</summary>
internal static class StudyText
{
    public static void Print(StudyResults results, string folder)
    {
        Messages.Warn(results.Warnings);
        Study study = results.Study;
        string[] Row(string text, int value) =>
            [text, .. study.Methods.Select((_, method) => Cell(results[value, method])), Number(results[value, 0].PositionBound)];

        Console.WriteLine(
            Messages.Plain($"{study.Name}: position RMSE in metres, over {Wording.Count(study.Trials, "trial")} at each value"));
        Messages.Table("  ", study.Axis.Texts.Select(Row).Prepend([study.Axis.Label, .. study.Methods, "bound"]));
        Console.WriteLine(Messages.Plain($"The tables and figures are in {folder}."));
    }

    private static string Cell(MethodScore score) =>
        Number(score.Position.Value) + (score.Lost > 0 ? $" ({100 * score.Lost:0.##} % lost)" : "");

    private static string Number(double value) => double.IsFinite(value) ? $"{value:G3}" : "-";
}
