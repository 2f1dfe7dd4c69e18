using System.CommandLine;

namespace ElaaLab.Cli.Commands;

internal static class StudyCommand
{
    public static Command Create() => new("study");
}
