using System.Text.Json;
using Aed.Common;
using Aed.Link;
using Aed.Station.State;
using Aed.Station.Storage;
using Microsoft.AspNetCore.Http;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Aed.Station.Web;

/// <summary>Turns failures into RFC 9457 problem details, whose "detail" is a sentence for the user.</summary>
internal static class Problems
{
    public static async Task TranslateAsync(HttpContext context, RequestDelegate next, Action<string> warn)
    {
        try
        {
            await next(context);
            if (context.Response is { StatusCode: >= Status400BadRequest, HasStarted: false })
            {
                await WriteAsync(context, context.Response.StatusCode, Explain(context.Response.StatusCode));
            }
        }
        catch (Exception problem) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, detail) = Classify(problem);
            if (status == Status500InternalServerError)
            {
                warn($"{context.Request.Method} {context.Request.Path} failed: {problem}");
            }

            await WriteAsync(context, status, detail);
        }
    }

    public static Task WriteAsync(HttpContext context, int status, string detail) =>
        TypedResults.Problem(detail, statusCode: status).ExecuteAsync(context);

    public static void ThrowUnlessAccepted(this CommandOutcome outcome)
    {
        switch (outcome)
        {
            case CommandOutcome.Refused:
                throw new BadHttpRequestException("The wearable refused. Nothing has changed.", Status409Conflict);
            case CommandOutcome.Unreachable:
                throw new BadHttpRequestException(
                    "The wearable did not answer. Try again once it is in reach.", Status409Conflict);
        }
    }

    private static (int Status, string Detail) Classify(Exception problem) => problem switch
    {
        NotFoundException => (Status404NotFound, problem.Message),
        LogFailedException => (Status507InsufficientStorage, problem.Message),
        UserException => (Status400BadRequest, problem.Message),
        BadHttpRequestException { InnerException: JsonException json } =>
            (Status400BadRequest, $"The body does not fit this route at {json.Path ?? "$"}. See /openapi.json."),
        BadHttpRequestException bad => (bad.StatusCode, bad.Message),
        _ => (Status500InternalServerError, "The console failed. Its terminal says why."),
    };

    private static string Explain(int status) => status switch
    {
        Status413PayloadTooLarge => $"A request may hold at most {WebServer.BodyLimitBytes} bytes.",
        Status415UnsupportedMediaType => "Send the body as application/json.",
        _ => "No route takes this request. See /openapi.json.",
    };
}
