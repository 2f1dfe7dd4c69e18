namespace ElaaLab.Live.Watching;

/// <summary>The routes that steer the current run. Each answers with the status that follows.</summary>
internal sealed class ControlRoutes(Func<RunView?> current, RunTopics topics)
{
    public void Map(IEndpointRouteBuilder api)
    {
        api.Act("POST", "pause", _ => Steer(view => view.Run.Control.Pause()));
        api.Act("POST", "resume", _ => Steer(view => view.Run.Control.Resume()));
        api.Act("POST", "stop", _ => Steer(view => view.Run.Control.Stop()));
        api.Post<Confirmation>("confirm", """{"prompt": "the prompt's id"}""", body => Steer(view => Confirm(view, body.Prompt)));
        api.Post<Repetition>(
            "again", """{"elements": "7, 20-24"}""", body =>
                Steer(view => view.Run.Control.MeasureAgain(ElementRange.ParseList(body.Elements))));
    }

    private static void Confirm(RunView view, string id)
    {
        if (view.Run.Status.Prompt is not { } prompt || view.IdOf(prompt) != id || !view.Run.Control.Confirm(prompt.Number))
        {
            throw RefusalException.Conflict("That prompt is not waiting. It may have been confirmed elsewhere.");
        }
    }

    private object Steer(Action<RunView> action)
    {
        if (current() is not { Run.Status.State: not (RunState.Done or RunState.Stopped or RunState.Failed) } view)
        {
            throw RefusalException.Conflict("No campaign is running.");
        }

        action(view);
        return topics.Status();
    }

    private sealed record Confirmation(string Prompt);

    private sealed record Repetition(string Elements);
}
