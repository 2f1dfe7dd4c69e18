using ElaaLab.Cli.Commands.Priors;

namespace ElaaLab.Cli.Commands;

internal static class PriorCommand
{
    public static Command Create() =>
        new("prior", "Fit the Ising prior of blockage to measurements, or show one.") { new PriorFitCommand(), new PriorShowCommand() };
}
