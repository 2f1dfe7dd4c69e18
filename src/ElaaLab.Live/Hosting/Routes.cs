using Microsoft.AspNetCore.Builder;

namespace ElaaLab.Live.Hosting;

/// <summary>Routes as plain functions, each call on a thread of its own, since any of them may read files.</summary>
internal static class Routes
{
    public static void Get(this IEndpointRouteBuilder routes, string pattern, Func<HttpRequest, IResult> answer) =>
        routes.MapGet(pattern, context => AnswerAsync(context, () => answer(context.Request)));

    /// <summary>A request that changes something, needs no body, and answers with JSON.</summary>
    public static void Act(this IEndpointRouteBuilder routes, string method, string pattern, Func<HttpRequest, object> act) =>
        routes.MapMethods(pattern, [method], context => AnswerAsync(context, () => Json.Result(act(context.Request))));

    /// <summary>A POST whose body is like <paramref name="example"/>.</summary>
    public static void Post<T>(this IEndpointRouteBuilder routes, string pattern, string example, Func<T, object> act) =>
        routes.MapPost(pattern, async context =>
        {
            T body = await Json.ReadAsync<T>(context.Request, example);
            await AnswerAsync(context, () => Json.Result(act(body)));
        });

    /// <summary>A named part of the request's path.</summary>
    public static string Part(this HttpRequest request, string name) => request.RouteValues[name] as string ?? "";

    private static async Task AnswerAsync(HttpContext context, Func<IResult> answer) =>
        await (await OwnThread.Run(answer)).ExecuteAsync(context);
}
