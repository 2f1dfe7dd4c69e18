using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace ElaaLab.Live.Hosting;

/// <summary>
/// Stands before every route. The API moves motors, so no other web page in the user's browser, and no stranger, may call it.
/// </summary>
internal sealed class RequestGuard(LivePageOptions options)
{
    private const string PagePolicy =
        "default-src 'self'; img-src data:; font-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (PagePolicy, "nosniff", "no-store");
        headers["Referrer-Policy"] = "same-origin";
        try
        {
            CheckHost(context.Request.Host.Host);
            CheckOrigin(context.Request);
            CheckToken(context);
            await next(context);
            if (!context.Response.HasStarted && context.Response.StatusCode is 404 or 405)
            {
                throw new RefusalException(
                    context.Response.StatusCode,
                    $"There is no {context.Request.Method} {context.Request.Path}. docs/api.md lists the routes.");
            }
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            context.Response.StatusCode = error switch
            {
                RefusalException refusal => refusal.Status,
                BadHttpRequestException bad => bad.StatusCode,
                InputException => StatusCodes.Status400BadRequest,
                UnauthorizedAccessException => StatusCodes.Status403Forbidden,
                FileNotFoundException => StatusCodes.Status404NotFound,
                _ => StatusCodes.Status500InternalServerError,
            };
            await context.Response.WriteAsJsonAsync(new { error = error.Message });
        }
    }

    /// <summary>A page whose own name has been pointed at this computer (DNS rebinding) gives itself away by that name.</summary>
    private void CheckHost(string host)
    {
        bool address = IPAddress.TryParse(host, out var parsed) && (IPAddress.IsLoopback(parsed) || !IPAddress.IsLoopback(options.Address));
        if (!address && !options.HostNames.Contains(host, StringComparer.OrdinalIgnoreCase))
        {
            throw new RefusalException(
                403, $"This server does not answer to the name '{host}'. Use its address, or start it with --host-name.");
        }
    }

    /// <summary>
    /// Whether it asks for an HTML file of the folder. Those are sandboxed, so a browser takes a link from one to another for a link from
    /// another site. Following such a link changes nothing, and the site that has it cannot read what it opens.
    /// </summary>
    private static bool IsForHtmlFile(HttpRequest request) => HttpMethods.IsGet(request.Method)
        && request.Path.StartsWithSegments("/api/files", StringComparison.Ordinal)
        && request.Path.Value!.EndsWith(".html", StringComparison.Ordinal);

    /// <summary>Browsers say which page a request comes from. Scripts say nothing, and any page may link to one of the pages.</summary>
    private static void CheckOrigin(HttpRequest request)
    {
        string origin = request.Headers.Origin.ToString();
        bool IsOwn(string scheme) => origin.Equals($"{scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase);
        bool opensPage = request.Path == "/" || (IsForHtmlFile(request) && request.Headers["Sec-Fetch-Dest"] == "document");
        bool foreign = origin.Length > 0
            ? !IsOwn("http") && !IsOwn("https")
            : !opensPage && request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site";
        if (foreign)
        {
            throw new RefusalException(403, "Requests from other web pages are refused. Use this server's own page, or a script.");
        }
    }

    private void CheckToken(HttpContext context)
    {
        if (options.Token is not { } token)
        {
            return;
        }

        static bool Same(string? given, string wanted) =>
            CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given ?? ""), Encoding.UTF8.GetBytes(wanted));

        // A browser sends the strict cookie with no link from a sandboxed page. The lax one opens HTML files, and is not the token.
        string linkKey = ContentHash.OfText($"links {token}");

        // Cookies are shared by all ports of a host, so each server names its own.
        string cookie = $"elaalab-{context.Connection.LocalPort}", linkCookie = $"{cookie}-links";
        if (Same(context.Request.Query["token"], token))
        {
            context.Response.Cookies.Append(cookie, token, new() { HttpOnly = true, SameSite = SameSiteMode.Strict });
        }
        else if (!Same(context.Request.Headers.Authorization, $"Bearer {token}") && !Same(context.Request.Cookies[cookie], token)
            && !(IsForHtmlFile(context.Request) && Same(context.Request.Cookies[linkCookie], linkKey)))
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            throw new RefusalException(
                401, "This server needs its token. Open the address that it printed, or send 'Authorization: Bearer TOKEN'.");
        }

        if (IsForHtmlFile(context.Request))
        {
            context.Response.Cookies.Append(linkCookie, linkKey, new() { HttpOnly = true, SameSite = SameSiteMode.Lax });
        }
    }
}
