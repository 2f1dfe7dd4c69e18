using System.Text.Json;
using System.Text.Json.Nodes;
using ElaaLab.Analysis;

namespace ElaaLab.Cli.Terminal;

/// <summary>Prints a run's progress and results as lines of JSON, for the program that started it. docs/commands.md lists them.</summary>
internal sealed class RunJson : IRunObserver
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.2);

    /// <summary>Lines of ASCII read the same in any code page.</summary>
    private static readonly JsonSerializerOptions Ascii = new(SnakeCaseJson.Options) { Encoder = null };

    private readonly TaskCompletionSource ended = new();
    private Task following = Task.CompletedTask;

    public bool WantsSweeps => false;

    public Task ObserveAsync(RunEvent happening, CancellationToken cancellation)
    {
        switch (happening)
        {
            case RunStarted { Run: var run }:
                following = FollowAsync(run, ended.Task);
                break;
            case PromptRaised(var prompt):
                Print(new { Event = "prompt", Text = prompt.Instruction });
                break;
            case PointSaved(var point, var path):
                Print(new { Event = "saved", Point = point.Name, Recording = path });
                break;
            case EstimateMade(var point, var estimate, Final: true) made:
                JsonObject json = EstimateJson.Of(Path.Join(made.Run.Folder, point.FileName + ".h5"), estimate, made.Statistics);
                Print(new { Event = "estimate", Point = point.Name, Estimate = json });
                break;
            case RunEnded:
                ended.SetResult();
                return following;
        }

        return Task.CompletedTask;
    }

    public override string ToString() => "The JSON output";

    private static void Print(object line) => Console.WriteLine(JsonSerializer.Serialize(line, Ascii));

    private static async Task FollowAsync(CampaignRun run, Task end)
    {
        object? shown = null;
        for (bool over = false; !over;)
        {
            over = await Task.WhenAny(end, Task.Delay(Tick)) == end;
            RunStatus status = run.Status;
            var now = new
            {
                Event = "progress",
                status.State,
                Point = status.Point?.Name,
                status.Done,
                status.Total,
                SecondsLeft = status.Remaining?.TotalSeconds,
                status.Stalled,
            };
            if (!now.Equals(shown))
            {
                Print(shown = now);
            }
        }
    }
}
